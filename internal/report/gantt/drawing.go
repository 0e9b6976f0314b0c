package gantt

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/report/plan"
)

const (
	// deepestZoom is the last level of zoom.
	deepestZoom = 9
	// crowd is the number of operations past which bars go without labels, trims
	// and pauses, which would slow a browser and hide the colours.
	crowd = 5000
	// mostPauses is the number of pauses past which none is drawn, for the same reason.
	mostPauses = 10_000
)

// drawing is what the views of a chart have in common.
type drawing struct {
	Chart
	titled bool    // marks carry their tooltips, since no script will show them
	widest float64 // the most pixels that the time axis can take
	// Axes has the folded axis, if there is one, before the clock's.
	Axes   []*axis
	Paints []paint
	// Tips holds the tooltips: one for each operation, then the views' own.
	Tips       []tip
	tipNumbers map[tip]int
	pauses     map[int][]Interval // by operation
	drawn      map[markKind]bool
	// since is where the chart begins at the earliest, and dropped the number of operations before that.
	since   float64
	dropped int
}

func newDrawing(c Chart) *drawing {
	d := &drawing{Chart: c, tipNumbers: map[tip]int{}, drawn: map[markKind]bool{}}
	d.dropOldWork()
	d.drawn[pastMark] = c.Now != nil
	d.Paints = paints(c.Groups, !d.Crowded())
	d.pauses = d.findPauses()
	d.addAxes()
	d.widest = 2 * axisWidth(d.DeepestZoom())
	steps := make([]int, len(c.Jobs))
	for _, op := range c.Operations {
		steps[op.Job]++
	}
	for _, op := range d.Operations {
		d.Tips = append(d.Tips, d.describe(op, steps[op.Job]))
	}
	return d
}

// Crowded reports whether there are too many operations to draw in detail.
func (d *drawing) Crowded() bool { return len(d.Operations) > crowd }

// Axis is the one on which the chart opens.
func (d *drawing) Axis() *axis { return d.Axes[0] }

// DeepestZoom is the chart's last level of zoom.
func (d *drawing) DeepestZoom() int { return len(d.Axis().Zooms) - 1 }

// addAxes gives a crowded chart only one axis, since a second doubles the page.
func (d *drawing) addAxes() {
	span := d.timeSpan()
	var folds []Interval
	for _, f := range d.Folds {
		if f.End > span.Start && f.Start < span.End {
			folds = append(folds, Interval{Start: max(f.Start, span.Start), End: min(f.End, span.End)})
		}
	}
	if len(folds) > 0 && folds[0] != span {
		d.Axes = append(d.Axes, newAxis("folded", span, folds))
	}
	if len(d.Axes) == 0 || !d.Crowded() {
		d.Axes = append(d.Axes, newAxis("clock", span, nil))
	}
	levels := d.zoomNeeded() + 1
	for _, a := range d.Axes {
		a.markPresent(d.Now)
		for range levels {
			a.addZoom(d.Time)
		}
	}
	d.Folds = folds
}

// timeSpan starts at 0 unless that would leave most of the chart empty, and
// reaches past the last completion for due dates that are near.
func (d *drawing) timeSpan() Interval {
	first, last := math.Inf(1), math.Inf(-1)
	for _, op := range d.Operations {
		first = min(first, op.Start)
		last = max(last, op.End+op.Wait)
	}
	if len(d.Operations) == 0 {
		first, last = 0, 0
	}
	if first > 0 && first <= last/2 {
		first = 0
	}
	shown := d.withPresent(Interval{Start: first, End: last})
	first, last = shown.Start, shown.End
	if last == first {
		last += max(1, math.Abs(first)/100)
	}
	near := last + (last-first)/8
	for _, job := range d.Jobs {
		if job.Due != nil && job.Due.At <= near {
			last = max(last, job.Due.At)
		}
	}
	return Interval{Start: first, End: last + (last-first)/100}
}

// Reach returns the most that a chart shows of a schedule whose last job is
// complete at the given time: see timeSpan.
func (c Chart) Reach(complete float64) Interval {
	shown := c.withPresent(Interval{End: complete})
	return Interval{Start: shown.Start, End: shown.Start + 1.25*(shown.End-shown.Start) + 1}
}

// zoomNeeded returns the level at which nine operations in ten are wide enough
// to label. Deeper levels would fill the page with ticks that nobody needs.
func (d *drawing) zoomNeeded() int {
	const roomyPixels, leastZoom = 50, 2
	var widths []percent
	for _, op := range d.Operations {
		if op.End > max(op.Start, d.since) {
			widths = append(widths, d.Axis().width(op.Interval))
		}
	}
	if len(widths) == 0 {
		return leastZoom
	}
	slices.Sort(widths)
	pixels := float64(widths[len(widths)/10]) / 100 * leastWidth
	return int(max(leastZoom, min(math.Ceil(math.Log2(roomyPixels/pixels)), deepestZoom)))
}

func (d *drawing) findPauses() map[int][]Interval {
	if d.Crowded() {
		return nil
	}
	pauses := map[int][]Interval{}
	left := mostPauses
	for i, op := range d.Operations {
		own, all := closures(op.Pausing, Interval{Start: max(op.Start, op.PausesFrom), End: op.End}, left)
		if !all {
			return nil
		}
		pauses[i] = withStops(own, op)
		left -= len(own)
	}
	return pauses
}

// closures lists the closed parts of an interval, or reports that there are more than so many.
func closures(hours *plan.Hours, within Interval, most int) (closed []Interval, all bool) {
	for i := range hours.Closed(within) {
		if len(closed) == most {
			return nil, false
		}
		closed = append(closed, i)
	}
	return closed, true
}

// TimeNote says what the ticks leave out: the unit, or the full dates.
func (d *drawing) TimeNote() string {
	switch {
	case d.Now != nil:
		return d.presentNote()
	case d.Time.Dated():
		return "Planned from " + d.Time.Moment(0)
	case d.Time.Unit != "":
		return "Time in " + d.Time.Unit
	}
	return ""
}
