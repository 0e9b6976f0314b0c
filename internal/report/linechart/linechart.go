// Package linechart draws lines, with optional confidence bands, for a page.
package linechart

import (
	_ "embed" // for the markup and its style
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

var (
	//go:embed linechart.html
	markup    string
	templates = template.Must(template.New("").Parse(markup))

	//go:embed linechart.css
	style string
)

// Charts is a [page.Block] of charts side by side.
type Charts []Chart

// Chart is some lines over common axes.
type Chart struct {
	Title  string
	Note   string // under the title: the place to say what the vertical axis measures
	XLabel string
	Series []Series // each in its own colour and dashes; those repeat after six
	Large  bool     // twice the usual width
}

// Series is one line. A point that is not finite is left out.
type Series struct {
	Name      string // for the legend; may be empty
	X, Y      []float64
	Low, High []float64 // a band around Y, or nothing
}

// Render implements [page.Block].
func (charts Charts) Render() (page.Fragment, error) {
	figures := make([]figure, len(charts))
	for i, chart := range charts {
		for _, s := range chart.Series {
			if len(s.Y) != len(s.X) || len(s.Low) != len(s.High) || len(s.Low) != 0 && len(s.Low) != len(s.X) {
				return page.Fragment{}, fmt.Errorf("chart %q: the values of series %q differ in number", chart.Title, s.Name)
			}
		}
		figures[i] = chart.draw()
	}
	html, err := page.Execute(templates, "charts", figures)
	return page.Fragment{HTML: html, Style: style}, err
}

// figure is a chart laid out in the units of its SVG view box.
type figure struct {
	Chart
	Width, Height float64
	X, Y          axis
	Lines         []line
}

type line struct {
	Name         string
	Style        int
	Points, Band string
	End          *point
}

type point struct{ X, Y float64 }

const lineStyles = 6

func (c Chart) draw() figure {
	f := figure{Chart: c, Width: 300, Height: 160}
	parts := 4
	if c.Large {
		f.Width = 620
		f.Height = 320
		parts = 7
	}
	var xs, ys []float64
	for _, s := range c.Series {
		xs = append(xs, s.X...)
		ys = slices.Concat(ys, s.Y, s.Low, s.High)
	}
	f.Y = roundAxis(ys, parts, f.Height-34, 8)
	f.X = tightAxis(xs, parts+1, f.Y.labelWidth()+8, f.Width-18)
	for i, s := range c.Series {
		points, low := f.place(s.X, s.Y), f.place(s.X, s.Low)
		slices.Reverse(low)
		l := line{Name: s.Name, Style: i % lineStyles, Points: join(points), Band: join(append(f.place(s.X, s.High), low...))}
		if len(points) > 0 {
			l.End = &points[len(points)-1]
		}
		f.Lines = append(f.Lines, l)
	}
	return f
}

func (f figure) place(xs, ys []float64) []point {
	var points []point
	for i, y := range ys {
		if finite(xs[i]) && finite(y) {
			points = append(points, point{f.X.place(xs[i]), f.Y.place(y)})
		}
	}
	return points
}

func join(points []point) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = scale.Exact(p.X) + "," + scale.Exact(p.Y)
	}
	return strings.Join(pairs, " ")
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
