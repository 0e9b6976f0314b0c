package benchmark

import (
	"fmt"
	"regexp"
	"strings"
)

// maxWords is several times the numbers in the largest shop.
const maxWords = 8_000_000

// line is a line of numbers.
type line struct {
	number int
	words  []string
}

// mistake is an error on one line.
type mistake struct {
	error
	line int
}

func (l line) errorf(format string, args ...any) error {
	return mistake{fmt.Errorf(format, args...), l.number}
}

// section is the lines of one instance. The first gives its size.
type section struct {
	name      string
	lines     []line
	hasBlocks bool // it has Taillard's headings, Times and Machines
}

var (
	instanceName = regexp.MustCompile(`(?i)^[#\s]*instance\s+(\S+)\s*$`)
	blockHeading = regexp.MustCompile(`(?i)^\s*(times|machines)\s*:?\s*$`)
)

// split finds the instances: runs of lines of numbers, with prose between them.
func split(text string) ([]section, error) {
	var sections []section
	var name string
	number := 0
	words := 0
	open := false
	for content := range strings.Lines(text) {
		number++
		words += 1 + len(content)/2
		if words > maxWords {
			return nil, line{number: number}.errorf("the file is too long for a benchmark file")
		}
		if match := instanceName.FindStringSubmatch(content); match != nil {
			name = match[1]
			open = false
		}
		content, _, _ = strings.Cut(content, "#")
		switch fields := strings.Fields(strings.ReplaceAll(content, ", ", " ")); {
		case len(fields) == 0:
		case open && blockHeading.MatchString(content):
			sections[len(sections)-1].hasBlocks = true
		case isProse(fields):
			open = false
		default:
			if !open {
				sections = append(sections, section{name: name})
				name = ""
				open = true
			}
			last := &sections[len(sections)-1]
			last.lines = append(last.lines, line{number, fields})
		}
	}
	return withoutStrays(sections), nil
}

// isProse tells a description from a line of numbers, even one with a slip in it.
func isProse(words []string) bool {
	numbers := 0
	for _, word := range words {
		if strings.Trim(word, "0123456789.,-") == "" && strings.ContainsAny(word, "0123456789") {
			numbers++
		}
	}
	return 2*numbers <= len(words)
}

// withoutStrays drops single lines, which are numbers in the prose, unless there is nothing else.
func withoutStrays(sections []section) []section {
	var kept []section
	for _, s := range sections {
		if len(s.lines) > 1 {
			kept = append(kept, s)
		}
	}
	if len(kept) == 0 {
		return sections[:min(len(sections), 1)]
	}
	return kept
}
