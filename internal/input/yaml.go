package input

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
)

// A parsed value takes a hundred times the memory of its text, so the size of
// a file is not limit enough.
const (
	maxValues        = 4_000_000
	maxAliasedValues = 2_000_000
)

// ReadYAML parses the file at path. Its error is about the file as a whole.
func ReadYAML(path string) (*Document, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return ParseYAML(path, data)
}

// ParseYAML is [ReadYAML] for a file's bytes. Messages call the file name.
func ParseYAML(name string, data []byte) (*Document, error) {
	if len(data) > MaxFileSize {
		return nil, PathError(name, errTooLarge)
	}
	text, guessed, err := decode(data, declaredCodePage(data))
	if err != nil {
		return nil, PathError(name, err)
	}
	if countSeparators(text) > maxValues {
		return nil, fmt.Errorf("%s: the file is past the limit of %d values", name, maxValues)
	}
	root, err := parseOnlyDocument(name, text)
	if err != nil {
		return nil, err
	}
	if alias := (&expansion{sizes: map[*yaml.Node]int{}}).firstExcess(root); alias != nil {
		return nil, fmt.Errorf("%s:%d: aliases repeat more than %d values, or contain themselves", name, alias.Line, maxAliasedValues)
	}
	file := &source{name: name, guessed: guessed, dates: sync.OnceValue(func() dateOrder {
		return orderShownBy(appendScalars(nil, root))
	})}
	return &Document{file: file, root: root, faulty: map[*yaml.Node]bool{}}, nil
}

// countSeparators estimates the number of values without parsing them.
func countSeparators(text string) (n int) {
	for _, separator := range []string{",", ":", "[", "? ", "?\n", "- ", "-\n"} {
		n += strings.Count(text, separator)
	}
	return n
}

func parseOnlyDocument(name, text string) (*yaml.Node, error) {
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, fmt.Errorf("%s: the file is empty", name)
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(name, text, err)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case root != nil:
			return nil, fmt.Errorf("%s:%d: a second YAML document starts here, but a file holds one", name, document.Line)
		case document.Content[0].Kind == yaml.ScalarNode && strings.Contains(text, ":\u00a0"):
			return nil, syntaxError(name, text, errors.New("found no key"))
		default:
			root = document.Content[0]
		}
	}
}

var (
	yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	onFirstLine = regexp.MustCompile(`^(found|did not|could not|mapping|block) `) // the parser gives no number for line 1
)

// yamlSlips are what typing and pasting leave in a file, and the parser's messages do not name.
var yamlSlips = []struct {
	pattern *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`(?m)^ *\t\s*[^\s#]`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`(?m)(^ *-?|:)\x{a0}`), "the file has a no-break space where a plain one belongs"},
	{regexp.MustCompile("(?m)^```"), "remove the lines that start with ```"},
}

func syntaxError(name, text string, err error) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line := parts[1]
	cause := parts[2]
	if line == "" && onFirstLine.MatchString(cause) {
		line = "1"
	}
	if line != "" {
		name += ":" + line
	}
	for _, slip := range yamlSlips {
		if slip.pattern.MatchString(text) {
			cause += " (" + slip.remedy + ")"
		}
	}
	return fmt.Errorf("%s: not valid YAML: %s", name, cause)
}

// expansion measures what aliases would add to a document if they were written out.
type expansion struct {
	sizes          map[*yaml.Node]int // of anchored nodes that have ended
	total, aliased int
}

// firstExcess returns the alias that takes the document past the limit, if any.
func (e *expansion) firstExcess(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		size, ended := e.sizes[node.Alias]
		e.total += size
		e.aliased += size
		if !ended || e.aliased > maxAliasedValues {
			return node
		}
		return nil
	}
	before := e.total
	e.total += 1 + len(node.Value)/64
	for _, child := range node.Content {
		if alias := e.firstExcess(child); alias != nil {
			return alias
		}
	}
	if node.Anchor != "" {
		e.sizes[node] = e.total - before
	}
	return nil
}

func appendScalars(texts []string, node *yaml.Node) []string {
	if node.Kind == yaml.ScalarNode {
		return append(texts, node.Value)
	}
	for _, child := range node.Content {
		texts = appendScalars(texts, child)
	}
	return texts
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.Tag == "!!null" }
