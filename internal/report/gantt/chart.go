// Package gantt draws a schedule as a Gantt chart, for a page or as a picture.
//
// Both come from one drawing, made here. Its horizontal positions are
// percentages, so the page's script zooms by widening it and draws nothing.
package gantt

import (
	_ "embed" // for the markup, its styles and its script
	"encoding/xml"
	"html/template"
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
)

var (
	//go:embed gantt.html
	markup    string
	templates = template.Must(template.New("").Parse(markup))

	//go:embed drawing.css
	drawingStyle string
	//go:embed controls.css
	controlsStyle string
	//go:embed controls.js
	script string
)

// MostClosures is the most closed stretches of one calendar that a chart draws,
// about four years of a day shift. Past that they are finer than the screen.
const MostClosures = 2000

// Chart is a schedule to draw. Times are in the scenario's unit. As a
// [page.Block], it can stand once on a page.
type Chart struct {
	Title      string
	Time       scale.Time
	GroupKind  string   // what a group is, such as "consumer"
	Groups     []string // each has a colour and a trim of its own
	Reader     string   // a group whose own chart this is: it opens by job, with that group on top
	Machines   []Machine
	Jobs       []Job
	Operations []Operation
	// Folds are the times, in order, that the chart squeezes until its reader asks for the whole clock.
	Folds []Interval
	// Now is nil unless some of the schedule is past.
	Now *float64
}

// Machine is a row of the chart by machine.
type Machine struct {
	Name     string
	Hours    *plan.Hours // nil if it is always open
	Downtime []Interval
}

// Job is a row of the chart by job.
type Job struct {
	Name  string
	Group int
	About string // the planner's own words
	Due   *Due
}

// Due is a job's due date, and how the job stands against it.
type Due struct {
	At, Complete float64
	Late         bool
	Verdict      string
}

// Operation is a bar. Its Job and its machines are indexes into the chart's.
type Operation = plan.Operation

// Interval is a stretch of time.
type Interval = plan.Interval

// Render implements [page.Block]: the chart by machine and by job, with its controls.
func (c Chart) Render() (page.Fragment, error) {
	d := newDrawing(c)
	var views []view
	for _, a := range d.Axes {
		drawn := d.on(a)
		pair := []view{drawn.byMachine(), drawn.byJob()}
		if slices.Contains(c.Groups, c.Reader) {
			slices.Reverse(pair)
		}
		views = append(views, pair...)
	}
	html, err := page.Execute(templates, "interactive", struct {
		*drawing
		Views []view
	}{d, views})
	return page.Fragment{HTML: html, Style: c.style() + controlsStyle, Script: script}, err
}

// SVG returns the chart by machine as a picture. It is the same for every
// reader, since it shows no due date and none of the planner's own words.
func (c Chart) SVG() ([]byte, error) {
	svg, err := c.Picture()
	return []byte(xml.Header + strings.Map(inXML, string(svg))), err
}

// Picture is [Chart.SVG] as an element of a page.
func (c Chart) Picture() (template.HTML, error) {
	return page.Execute(templates, "picture", newPicture(c))
}

// inXML replaces the characters that XML cannot hold, even escaped.
func inXML(r rune) rune {
	if r < ' ' && r != '\n' && r != '\r' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
		return '\uFFFD'
	}
	return r
}

// MachineNames returns the names of some machines.
func (c Chart) MachineNames(machines []int) []string {
	names := make([]string, len(machines))
	for i, m := range machines {
		names[i] = c.Machines[m].Name
	}
	return names
}
