package gantt

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/report/scale"
)

const (
	// leastWidth is the least width in pixels of the time axis, as in controls.css.
	// Each level of zoom doubles it.
	leastWidth = 860
	// ticksAcross is the most ticks that fit into leastWidth.
	ticksAcross = 12
	// foldShare is the width of one fold, relative to all the time that is not
	// folded: about four pixels, enough to see where a day ends.
	foldShare = 0.004
	// foldsShare bounds that of all folds together.
	foldsShare = 0.1
)

// axis places times on the chart: evenly, but for folds.
type axis struct {
	Name  string // "folded" or "clock"
	Zooms []zoom
	// Shades are the closed hours, as SVG paths in a box 100 wide and 1 high.
	Shades []string
	// Present is nil unless some of the schedule is past.
	Present *present

	span   Interval
	folds  []fold
	length float64 // of the span once folded
}

// fold is an interval that takes up less of the axis than its length.
type fold struct {
	Interval
	from, width float64 // on the folded axis
}

// zoom is the time axis at one level of zoom.
type zoom struct {
	Ticks []tick
	Grid  string // a path, like the shades
}

type tick struct {
	X     percent
	Label string
}

// percent is a horizontal position or length, as a share of the time axis.
type percent float64

func (p percent) String() string { return p.number() + "%" }

// number is exact to half a pixel at the deepest zoom.
func (p percent) number() string {
	return strconv.FormatFloat(math.Round(float64(p)*1e4)/1e4, 'f', -1, 64)
}

// newAxis takes folds that lie within the span, and leave some of it.
func newAxis(name string, span Interval, folds []Interval) *axis {
	a := &axis{Name: name, span: span}
	open := span.End - span.Start
	for _, f := range folds {
		open -= f.End - f.Start
	}
	widest := open * min(foldShare, foldsShare/float64(len(folds)))
	reached := span.Start
	for _, f := range folds {
		squeezed := fold{Interval: f, from: a.length + f.Start - reached, width: min(widest, f.End-f.Start)}
		a.folds = append(a.folds, squeezed)
		a.length = squeezed.from + squeezed.width
		reached = f.End
	}
	a.length += span.End - reached
	return a
}

// foldBefore returns the last fold that starts by a time, or nil.
func (a *axis) foldBefore(at float64) *fold {
	next := sort.Search(len(a.folds), func(i int) bool { return a.folds[i].Start > at })
	if next == 0 {
		return nil
	}
	return &a.folds[next-1]
}

// x places a time, or puts it at the nearer edge if it is outside the chart.
func (a *axis) x(at float64) percent {
	place := at - a.span.Start
	if f := a.foldBefore(at); f != nil {
		place = f.from + f.width*min(1, (at-f.Start)/(f.End-f.Start)) + max(0, at-f.End)
	}
	return percent(100 * max(0, min(1, place/a.length)))
}

func (a *axis) width(i Interval) percent { return a.x(i.End) - a.x(i.Start) }

// shade adds the path of some closed hours, and returns its id.
func (a *axis) shade(closed []Interval) string {
	var path strings.Builder
	for _, i := range closed {
		fmt.Fprintf(&path, "M%s 0v1H%sV0z", a.x(i.Start).number(), a.x(i.End).number())
	}
	a.Shades = append(a.Shades, path.String())
	return fmt.Sprintf("%s-closed-%d", a.Name, len(a.Shades)-1)
}

// addZoom adds the next level of zoom.
func (a *axis) addZoom(time scale.Time) {
	level := len(a.Zooms)
	labelEnd := func(t scale.Tick) percent { return a.x(t.At) + labelWidth(t.Label, level) }
	var grid strings.Builder
	var labelled []scale.Tick
	for _, t := range a.ticks(time, level) {
		fmt.Fprintf(&grid, "M%s 0v1", a.x(t.At).number())
		if a.Present.hides(a.x(t.At), labelEnd(t), level) {
			continue
		}
		crowded := func() bool { return len(labelled) > 0 && labelEnd(labelled[len(labelled)-1]) > a.x(t.At) }
		if t.Day && crowded() && !labelled[len(labelled)-1].Day { // a date says more than an hour
			labelled = labelled[:len(labelled)-1]
		}
		if !crowded() && labelEnd(t) <= 100 {
			labelled = append(labelled, t)
		}
	}
	z := zoom{Grid: grid.String()}
	for _, t := range labelled {
		z.Ticks = append(z.Ticks, tick{a.x(t.At), t.Label})
	}
	a.Zooms = append(a.Zooms, z)
}

// ticks marks round times. One within a folded night moves to the morning, and gets that date.
func (a *axis) ticks(time scale.Time, level int) []scale.Tick {
	// mostSqueeze bounds the ticks that are tried where nearly all time is folded.
	const mostSqueeze = 8
	squeeze := min(mostSqueeze, (a.span.End-a.span.Start)/a.length)
	round := time.Ticks(a.span.Start, a.span.End, int(math.Round(squeeze*math.Ldexp(ticksAcross, level))))
	if len(round) < 2 {
		return round
	}
	apart := round[1].At - round[0].At
	var ticks []scale.Tick
	for _, t := range round {
		switch f := a.foldBefore(t.At); {
		case f == nil || t.At > f.End:
			ticks = append(ticks, t)
		case !time.SameDay(f.Start, f.End):
			ticks = append(ticks, time.DayTick(f.End, apart))
		}
	}
	return slices.Compact(ticks)
}

// labelWidth is that of a label on the time axis, with the gap before it.
func labelWidth(label string, level int) percent {
	return percent(100 * (textWidth(label) + 4) / axisWidth(level))
}

// axisWidth is the least width in pixels of the time axis at a level of zoom.
func axisWidth(level int) float64 { return math.Ldexp(leastWidth, level) }
