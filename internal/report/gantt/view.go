package gantt

import (
	"cmp"
	"slices"
)

const (
	// laneHeight is in pixels, as in gantt.html and controls.css.
	laneHeight = 30
	// bandLanes is the most lanes in a band.
	bandLanes = 5
	// mostLanes is the most lanes of one machine, a screenful. Past that its bars overlap.
	mostLanes = 24
	// mixed stands for the group of a band that holds several groups' operations.
	mixed = -1
)

// view is the chart by machine or by job, on one axis.
type view struct {
	By    string
	Axis  *axis
	Bands []band
	// LateHeight is the pixels that the late jobs take. They come first, and need no scrolling.
	LateHeight int
}

// band is a few lanes. A browser skips the bands that are out of sight, and a
// printer breaks pages between them.
type band struct {
	Group int
	Lanes []lane
}

// Height is in pixels.
func (b band) Height() int { return len(b.Lanes) * laneHeight }

// lane is a row of bars that do not overlap.
type lane struct {
	Name        string
	Y           int    // within its band
	Closed      string // the id of its shade, if it has one
	Bars        []bar
	Downtime    []mark
	Changeovers []mark
	Waits       []extent
	Due         *pin
	Present     *present
}

func (c canvas) byMachine() view {
	operations := make([][]int, len(c.Machines))
	for i, op := range c.Operations {
		operations[op.Machine] = append(operations[op.Machine], i)
		for _, m := range op.With {
			operations[m] = append(operations[m], i)
		}
	}
	v := view{By: "machine", Axis: c.axis}
	for m, machine := range c.Machines {
		empty := lane{Name: machine.Name}
		if machine.Hours != nil {
			empty.Closed = c.closed(machine.Hours)
		}
		own := c.lanes(empty, operations[m], func(op *Operation) string { return c.Jobs[op.Job].Name })
		own[0].Downtime = c.downtime(machine)
		own[0].Changeovers = c.changeovers(m, operations[m])
		v.add(mixed, own)
	}
	return v
}

func (c canvas) byJob() view {
	operations := make([][]int, len(c.Jobs))
	for i, op := range c.Operations {
		operations[op.Job] = append(operations[op.Job], i)
	}
	v := view{By: "job", Axis: c.axis}
	for _, j := range c.jobOrder() {
		if len(operations[j]) == 0 && c.dropped > 0 {
			continue
		}
		job := c.Jobs[j]
		own := c.lanes(lane{Name: job.Name, Closed: c.closed(nil)}, operations[j], func(op *Operation) string { return c.Machines[op.Machine].Name })
		own[0].Waits = c.waits(operations[j])
		own[0].Due = c.pin(job)
		v.add(job.Group, own)
		if job.delay() > 0 {
			v.LateHeight += len(own) * laneHeight
		}
	}
	return v
}

// jobOrder puts the late jobs first, the latest on top, and then the reader's own.
func (c Chart) jobOrder() []int {
	reader := slices.Index(c.Groups, c.Reader)
	place := func(job Job) int {
		if job.Group == reader {
			return -1
		}
		return job.Group
	}
	order := make([]int, len(c.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(c.Jobs[b].delay(), c.Jobs[a].delay()), cmp.Compare(place(c.Jobs[a]), place(c.Jobs[b])))
	})
	return order
}

func (j Job) delay() float64 {
	if j.Due == nil || !j.Due.Late {
		return 0
	}
	return j.Due.Complete - j.Due.At
}

// add appends lanes, and starts a band wherever the last is full or another group's.
func (v *view) add(group int, lanes []lane) {
	for _, l := range lanes {
		last := len(v.Bands) - 1
		if last < 0 || v.Bands[last].Group != group || len(v.Bands[last].Lanes) == bandLanes {
			v.Bands = append(v.Bands, band{Group: group})
			last++
		}
		l.Y = v.Bands[last].Height()
		v.Bands[last].Lanes = append(v.Bands[last].Lanes, l)
	}
}

// lanes lays out one machine's or job's operations in copies of an empty lane. That
// takes one unless some run together, as on an unlimited machine or in a vehicle.
func (c canvas) lanes(empty lane, operations []int, label func(*Operation) string) []lane {
	// touching is the rounding error by which a solver's bars may seem to overlap.
	const touching percent = 1e-9
	slices.SortStableFunc(operations, func(a, b int) int { return cmp.Compare(c.Operations[a].Start, c.Operations[b].Start) })
	empty.Present = c.Present
	lanes := []lane{empty}
	free := []percent{0}
	var instants []bar
	for _, i := range operations {
		if c.since > 0 && c.Operations[i].End <= c.since { // only the wait after it is in sight
			continue
		}
		b := c.bar(i, label(&c.Operations[i]))
		if b.Instant {
			instants = append(instants, b)
			continue
		}
		at := slices.IndexFunc(free, func(from percent) bool { return from <= b.X+touching })
		switch {
		case at < 0 && len(lanes) == mostLanes:
			at = slices.Index(free, slices.Min(free))
		case at < 0:
			at = len(lanes)
			lanes = append(lanes, empty)
			free = append(free, 0)
		}
		lanes[at].Bars = append(lanes[at].Bars, b)
		free[at] = max(free[at], b.End())
	}
	lanes[0].Bars = append(lanes[0].Bars, instants...) // last, so that no bar hides them
	return lanes
}

// NameWidth is the width in pixels of the column of names.
func (v view) NameWidth() int {
	widest := namePixels("By " + v.By)
	for _, b := range v.Bands {
		for _, l := range b.Lanes {
			widest = max(widest, namePixels(l.Name))
		}
	}
	return min(widest, nameWidth) + 18
}
