package gantt

import (
	_ "embed" // for the style
	"slices"

	"github.com/parley/parley/internal/report/plan"
)

//go:embed present.css
var presentStyle string

const (
	// pastShare is the most past that a chart shows, relative to the time ahead.
	// The plan then keeps most of the width, however long the shop has been at work.
	pastShare = 0.25
	nowLabel  = "Now"
)

// style has the rules for the present moment only where there is one.
func (c Chart) style() string {
	if c.Now == nil {
		return drawingStyle
	}
	return drawingStyle + presentStyle
}

// earliest returns the time before which the chart shows nothing. With no work ahead, that is 0.
func (c Chart) earliest() float64 {
	last := 0.0
	for _, op := range c.Operations {
		last = max(last, op.End+op.Wait)
	}
	if c.Now == nil || last <= *c.Now {
		return 0
	}
	return max(0, *c.Now-pastShare*(last-*c.Now))
}

// dropOldWork leaves out the operations that the chart does not reach back to.
func (d *drawing) dropOldWork() {
	d.since = d.earliest()
	if d.since == 0 {
		return
	}
	all := len(d.Operations)
	d.Operations = slices.DeleteFunc(slices.Clone(d.Operations), func(op Operation) bool { return op.End+op.Wait <= d.since })
	d.dropped = all - len(d.Operations)
}

// withPresent fits a span to the present moment, if there is one.
func (c Chart) withPresent(span Interval) Interval {
	if c.Now == nil {
		return span
	}
	return Interval{Start: max(c.earliest(), min(span.Start, *c.Now)), End: max(span.End, *c.Now)}
}

func (d *drawing) presentNote() string {
	note := "Now is " + d.Time.Moment(*d.Now)
	if !d.Time.Dated() && d.Time.Unit != "" {
		note += ", in " + d.Time.Unit
	}
	if d.dropped > 0 {
		note += ". Older work is left out"
	}
	return note
}

// present is where the past ends on an axis.
type present struct {
	X percent
	// LabelsLeft puts the label before the line, where there is no room after it.
	LabelsLeft bool
}

func (a *axis) markPresent(now *float64) {
	if now != nil {
		a.Present = &present{X: a.x(*now), LabelsLeft: a.x(*now)+labelWidth(nowLabel, 0) > 100}
	}
}

// hides reports whether a tick's label would run into that of the present moment.
func (p *present) hides(from, to percent, level int) bool {
	if p == nil {
		return false
	}
	own := extent{X: p.X, Width: labelWidth(nowLabel, level)}
	if p.LabelsLeft {
		own.X -= own.Width
	}
	return to > own.X && from < own.End()
}

// Label is the word beside the line.
func (*present) Label() string { return nowLabel }

// withStops adds the downtime across which a started operation stood still to its pauses, and keeps them apart.
func withStops(pauses []Interval, op Operation) []Interval {
	if len(op.Stops) == 0 {
		return pauses
	}
	return plan.Union(append(pauses, op.Stops...))
}
