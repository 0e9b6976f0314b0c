// Package page frames content as one HTML file that needs no network, in the
// style that all of Parley's pages share.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // for the frame and its style
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"
)

var (
	//go:embed page.html
	markup    string
	templates = template.Must(template.New("").Parse(markup))

	//go:embed page.css
	style string
)

// Colours defines the CSS variables of the light and the dark theme, for a
// picture that stands outside a page.
//
//go:embed colours.css
var Colours string

// Style returns the style sheet of every page.
func Style() string { return Colours + style }

// Page is a heading, some headline facts and a list of sections.
type Page struct {
	Kind  string // what sort of page it is, shown above the title
	Title string
	Lead  string
	// News says what has changed since an earlier page, and stands above the Headline.
	News     Headline
	Headline Headline
	Notices  []Notice
	Facts    []Fact
	Sections []Section
	Details  []Fact // small print at the foot
}

// Headline is the answer that a reader came for, which fits into the first screen of a phone.
type Headline struct {
	Tone  Tone
	Text  string
	Items []Item
	Note  string
}

// Render implements [Block].
func (h Headline) Render() (Fragment, error) {
	html, err := Execute(templates, "headline", h)
	return Fragment{HTML: html}, err
}

// Item is one of the things that a [Headline] is about.
type Item struct {
	Name, Text string
	Tone       Tone
}

// Notice is something that a reader must not miss.
type Notice struct {
	Label, Text string
	Tone        Tone
	Commands    []string // to copy, each on a line of its own
}

// Fact is a labelled value, with an optional note.
type Fact struct{ Label, Value, Note string }

// Facts is a [Block] of facts, side by side.
type Facts []Fact

// Render implements [Block].
func (f Facts) Render() (Fragment, error) {
	html, err := Execute(templates, "row of facts", f)
	return Fragment{HTML: html}, err
}

// Section is a heading, an optional paragraph and what they introduce.
type Section struct {
	ID, Title, Text string
	Blocks          []Block
	Folded          bool // only the heading shows until the reader opens it
}

// Block is a part of a section, such as a [Table] or a chart.
type Block interface {
	Render() (Fragment, error)
}

// Fragment is a rendered [Block]. A page includes equal styles and scripts once.
type Fragment struct {
	HTML   template.HTML
	Style  string
	Script string // a JavaScript module
}

// Tone marks text as good news, a warning, bad news or an aside. The words must say as much.
type Tone string

// The tones, besides the empty one of plain text.
const (
	Good  Tone = "good"
	Warn  Tone = "warn"
	Bad   Tone = "bad"
	Quiet Tone = "quiet"
)

// HTML returns the page. Its content security policy lets it load nothing, and
// run no script but its blocks' own.
func (p Page) HTML() ([]byte, error) {
	frame := struct {
		Page
		Bodies  [][]template.HTML // by section
		Style   template.CSS
		Scripts []template.JS
		Policy  string
	}{Page: p, Bodies: make([][]template.HTML, len(p.Sections)), Style: template.CSS(Style())}

	included := map[string]bool{"": true}
	for s, section := range p.Sections {
		for _, block := range section.Blocks {
			fragment, err := block.Render()
			if err != nil {
				return nil, fmt.Errorf("section %q: %w", section.Title, err)
			}
			frame.Bodies[s] = append(frame.Bodies[s], fragment.HTML)
			if !included[fragment.Style] {
				frame.Style += template.CSS(fragment.Style)
			}
			if !included[fragment.Script] {
				frame.Scripts = append(frame.Scripts, Script(fragment.Script))
			}
			included[fragment.Style] = true
			included[fragment.Script] = true
		}
	}
	frame.Policy = Policy(frame.Scripts...)

	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, "page", frame)
	return out.Bytes(), err
}

// Execute renders a named template as a part of a [Fragment].
func Execute[Data any](t *template.Template, name string, data Data) (template.HTML, error) {
	var out strings.Builder
	err := t.ExecuteTemplate(&out, name, data)
	return template.HTML(out.String()), err
}

// Policy returns a content security policy that lets a page load nothing, and run only these scripts.
func Policy(scripts ...template.JS) string {
	rules := "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
	if len(scripts) > 0 {
		rules += "; script-src"
	}
	for _, script := range scripts {
		sum := sha256.Sum256([]byte(script))
		rules += " 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	return rules
}

// Script does what a browser does to a script before it takes the hash.
// A checkout on Windows may have changed the line ends.
func Script(source string) template.JS { return template.JS(strings.ReplaceAll(source, "\r\n", "\n")) }
