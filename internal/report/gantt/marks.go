package gantt

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/report/plan"
)

// canvas draws a chart's marks on one of its axes.
type canvas struct {
	*drawing
	*axis
	shades map[*plan.Hours]string // the ids of those drawn; the whole shop's is at nil
}

func (d *drawing) on(a *axis) canvas {
	return canvas{drawing: d, axis: a, shades: map[*plan.Hours]string{}}
}

// extent is where a shape lies on the axis.
type extent struct{ X, Width percent }

// End is where the shape ends.
func (e extent) End() percent { return e.X + e.Width }

// mark is a shape with a tooltip.
type mark struct {
	extent
	Tip   int
	Title tip // the tooltip itself, in a picture
}

type bar struct {
	mark
	Job, Group int
	Colour     string
	Trim       trim
	Pauses     []extent
	Stops      []extent // the pauses for downtime
	Instant    bool
	Label      string
	Fit        int // the least width of the time axis, in pixels, at which the label fits
}

// Thin reports whether the bar could not be seen without an outline in its own colour.
func (b bar) Thin() bool { return float64(b.Width)/100*leastWidth < 1.5 }

// Tight reports whether the label may not fit until the chart is wider.
func (b bar) Tight() bool { return b.Fit > leastWidth }

// pin marks a due date. Its width is that of the delay, if the job is late.
type pin struct {
	mark
	Late, InSight bool
}

func (c canvas) extent(i Interval) extent { return extent{X: c.x(i.Start), Width: c.width(i)} }

func (c canvas) mark(i Interval, tip int) mark {
	m := mark{extent: c.extent(i), Tip: tip}
	if c.titled {
		m.Title = c.Tips[tip]
	}
	return m
}

func (c canvas) bar(operation int, label string) bar {
	op := &c.Operations[operation]
	b := bar{mark: c.mark(op.Interval, operation), Job: op.Job, Group: c.Jobs[op.Job].Group, Instant: op.Start == op.End}
	b.Colour = c.Paints[b.Group].Colour
	if b.Instant {
		c.drawn[instantMark] = true
	}
	if b.Instant || c.Crowded() {
		return b
	}
	b.Trim = c.Paints[b.Group].Trim
	for _, pause := range c.pauses[operation] {
		b.Pauses = append(b.Pauses, c.extent(pause))
		c.drawn[pauseMark] = true
	}
	for _, stop := range op.Stops {
		b.Stops = append(b.Stops, c.extent(stop))
	}
	label = shorten(label, nameWidth)
	if fit := (textWidth(label) + 4) * 100 / float64(b.Width); fit <= c.widest {
		b.Label = label
		b.Fit = int(fit)
	}
	return b
}

// closed returns the id of the shade for some hours, or for the whole shop's if they are nil. It is empty if there is none.
func (c canvas) closed(hours *plan.Hours) string {
	id, known := c.shades[hours]
	if known {
		return id
	}
	closed := c.Folds
	if hours != nil {
		closed, _ = closures(hours, c.span, MostClosures)
	}
	if len(closed) > 0 {
		id = c.shade(closed)
		c.drawn[closedMark] = true
	}
	c.shades[hours] = id
	return id
}

func (c canvas) downtime(machine Machine) []mark {
	var marks []mark
	for _, window := range machine.Downtime {
		if c.width(window) > 0 {
			marks = append(marks, c.mark(window, c.addTip(c.withInterval(tip(machine.Name+" is down"), window))))
			c.drawn[downtimeMark] = true
		}
	}
	return marks
}

func (c canvas) changeovers(machine int, operations []int) []mark {
	var marks []mark
	for _, i := range operations {
		if op := &c.Operations[i]; op.Machine == machine && op.Changeover.Work > 0 && op.Changeover.End > c.since {
			tip := c.addTip(c.describeChangeover(*op))
			for _, spell := range c.Machines[machine].spells(op.Changeover.Interval) {
				marks = append(marks, c.mark(spell, tip))
			}
			c.drawn[changeoverMark] = true
		}
	}
	return marks
}

// spells cuts the machine's closed hours and downtime out of an interval.
func (m Machine) spells(within Interval) (spells []Interval) {
	// mostBreaks is plenty for a changeover. One with more is drawn across its closed hours.
	const mostBreaks = 20
	breaks, _ := closures(m.Hours, within, mostBreaks)
	for _, down := range m.Downtime {
		if down.End > within.Start && down.Start < within.End {
			breaks = append(breaks, down)
		}
	}
	slices.SortFunc(breaks, func(a, b Interval) int { return cmp.Compare(a.Start, b.Start) })
	from := within.Start
	for _, next := range append(breaks, Interval{Start: within.End}) {
		if next.Start > from {
			spells = append(spells, Interval{Start: from, End: next.Start})
		}
		from = max(from, next.End)
	}
	return spells
}

func (c canvas) waits(operations []int) []extent {
	var waits []extent
	for _, i := range operations {
		if op := &c.Operations[i]; op.Wait > 0 {
			waits = append(waits, c.extent(Interval{Start: op.End, End: op.End + op.Wait}))
			c.drawn[waitMark] = true
		}
	}
	return waits
}

func (c canvas) pin(job Job) *pin {
	due := job.Due
	if due == nil {
		return nil
	}
	c.drawn[dueMark] = true
	if due.Late {
		c.drawn[lateMark] = true
	}
	return &pin{
		mark:    c.mark(Interval{Start: due.At, End: max(due.At, due.Complete)}, c.addTip(c.withDue(tip(job.Name), due))),
		Late:    due.Late,
		InSight: due.At >= c.span.Start && due.At <= c.span.End,
	}
}
