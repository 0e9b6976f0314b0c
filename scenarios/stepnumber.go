package scenarios

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
)

// stepNumber is the number that a table gives an operation, such as 10, 0010, OP10 or 10a.
type stepNumber struct {
	value          float64
	prefix, suffix string
}

// labelledNumber applies to lower-case text. Its suffix is short, so that "5-axis milling" is no number.
var labelledNumber = regexp.MustCompile(`^(\D{0,12})(\d{1,15})((?:\D{1,3}\d{1,15}){0,3} ?\pL?)$`)

// describedNumber matches "1. Cut", "10 - Cut" and "0010 Cut".
var describedNumber = regexp.MustCompile(`^(?:(\d{1,15}) ?[-–:.)] +|(\d{1,14}0) +)(\pL{2}.*)$`)

func splitStepNumber(text string) (stepNumber, bool) {
	if number, err := strconv.ParseUint(text, 10, 32); err == nil { // by far the commonest
		return stepNumber{value: float64(number)}, true
	}
	if m := describedNumber.FindStringSubmatch(text); m != nil {
		text = m[1] + m[2]
	}
	m := labelledNumber.FindStringSubmatch(strings.ToLower(text))
	if m == nil {
		return stepNumber{}, false
	}
	value, _ := strconv.ParseFloat(m[2], 64) // it is all digits
	return stepNumber{value: value, prefix: input.LettersAndDigits(m[1]), suffix: strings.TrimSpace(m[3])}, true
}

// splitStepLabel returns the number and the description of a cell that may hold both.
func splitStepLabel(label string) (number, description string) {
	if isWholeNumber(label) {
		return label, ""
	}
	if m := describedNumber.FindStringSubmatch(label); m != nil {
		return m[1] + m[2], m[3]
	}
	return label, ""
}

func readStepNumber(v input.Value) stepNumber {
	if number, ok := splitStepNumber(v.Spelling()); ok && !v.IsNumber() {
		return number
	}
	return stepNumber{value: v.NonNegative()}
}

func (n stepNumber) compare(other stepNumber) int {
	return cmp.Or(cmp.Compare(n.value, other.value), compareNames(n.suffix, other.suffix), cmp.Compare(n.prefix, other.prefix))
}

// holdsStepNumbers tells a column of numbers from one such as "Cut" and "Drill 2": most of its cells have one prefix.
func holdsStepNumbers(s input.Sample) bool {
	byPrefix := map[string]int{}
	most := 0
	for _, cell := range s.Cells {
		if number, ok := splitStepNumber(cell); ok {
			byPrefix[number.prefix]++
			most = max(most, byPrefix[number.prefix])
		}
	}
	return 2*most > len(s.Cells)
}
