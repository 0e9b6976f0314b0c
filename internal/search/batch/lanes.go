package batch

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// lanes decodes a family's candidates side by side, in plain Go. It serves the shops that [suitsLanes] accepts.
//
// The candidates differ from their parent in few genes, so they can share its steps: a lane
// sits out the steps that its candidate moved, and takes them alone where they went. What a step
// has to look up and decide is then done once for all lanes, and no lane waits for another's result.
//
// Lane 0 is the parent. A candidate's lane joins in, as a copy of that, only at its first changed gene.
type lanes struct {
	ways
	detail timing.Detail
	state
	parent  []laneStep
	ops     []int32 // the parent's, by position
	next    []int32 // each job's next operation, while a parent is read
	program []laneStep
	slots   []int32 // by position: where the program takes the next step that moved before it
	joiners []joiner

	out     timing.Outcome[schedule.Time]
	work    []timing.Time // the parent's, by unit
	visited int           // the lane
}

// laneStep is a way that some lanes take.
type laneStep struct {
	*way
	hold timing.Time
	// Those are the lanes from the first up to the end, but for the ones in out: lane i has bit i.
	first, end uint8
	out        uint32
}

// joiner is a candidate of the group that is being decoded.
type joiner struct {
	index int // in the group
	at    int // the position of its first changed gene
}

func newLanes(shop *schedule.Shop, detail timing.Detail) *lanes {
	rules := timing.Of(shop)
	return &lanes{ways: newWays(rules), detail: detail, state: newState(rules)}
}

func (l *lanes) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for _, c := range chromosomes {
		l.adopt(c)
		l.reset()
		for i := range l.parent {
			l.takeAlone(&l.parent[i], 0)
		}
		l.finish(l.parent, 1, c.StartLate)
		visit(l.outcome(0, nil))
	}
}

func (l *lanes) Families(families []protocol.Family, visit Visit) {
	for _, f := range families {
		if len(f.Changes) == 1 && len(f.Changes[0]) == 0 {
			l.Chromosomes([]schedule.Chromosome{f.Parent}, visit)
			continue
		}
		l.adopt(f.Parent)
		for group := range slices.Chunk(f.Changes, width-1) {
			laneOf := l.decode(group, f.Parent.StartLate)
			for i, change := range group {
				visit(l.outcome(int(laneOf[i]), change))
			}
		}
	}
}

func (l *lanes) Overrun() (overrun timing.Time) {
	for job := 0; l.rules.CanOverrun && job < len(l.jobs); job++ {
		overrun = min(timing.Never, overrun+max(0, l.jobs[job][l.visited]-l.rules.Jobs[job].Deadline))
	}
	return overrun
}

// adopt spells a chromosome out as the steps of lane 0.
func (l *lanes) adopt(c schedule.Chromosome) {
	l.next = l.next[:0]
	for _, job := range l.rules.Jobs {
		l.next = append(l.next, job.First)
	}
	l.parent = slices.Grow(l.parent[:0], len(c.Sequence))[:len(c.Sequence)]
	l.ops = slices.Grow(l.ops[:0], len(c.Sequence))[:len(c.Sequence)]
	for at, job := range c.Sequence {
		op := l.next[job]
		l.next[job]++
		l.ops[at] = op
		l.parent[at] = laneStep{way: l.of(op, uint16(c.Choice(int(op)))), hold: timing.Time(c.Hold(int(op))), end: 1}
	}
	if l.detail.Has(timing.Loads) {
		l.sumWork()
	}
}

// decode runs a group of candidates through, and returns the lane of each.
func (l *lanes) decode(group []protocol.Change, startLate bool) (laneOf [width]uint8) {
	l.joiners = l.joiners[:0]
	for i, change := range group {
		if len(change) == 0 {
			continue
		}
		at := change[0].To
		for _, m := range change {
			at = min(at, m.From)
		}
		if l.detail.Has(timing.Starts) { // the way back needs every step of every lane
			at = 0
		}
		l.joiners = append(l.joiners, joiner{index: i, at: int(at)})
	}
	slices.SortFunc(l.joiners, func(a, b joiner) int { return cmp.Compare(a.at, b.at) })
	for i, j := range l.joiners {
		laneOf[j.index] = uint8(1 + i)
	}

	l.compile(group)
	l.reset()
	active := uint8(1)
	for i := range l.program {
		step := &l.program[i]
		for ; active < step.end; active++ {
			l.join(int(active))
		}
		if step.end-step.first == 1 {
			l.takeAlone(step, int(step.first))
		} else {
			l.take(step)
		}
	}
	l.finish(l.program, int(active), startLate)
	return laneOf
}

// compile merges the moved steps into the parent's, by a counting sort.
func (l *lanes) compile(group []protocol.Change) {
	slots := slices.Grow(l.slots[:0], len(l.parent)+1)[:len(l.parent)+1]
	clear(slots)
	moves := 0
	for _, change := range group {
		moves += len(change)
		for _, m := range change {
			slots[m.To]++
		}
	}
	program := slices.Grow(l.program[:0], len(l.parent)+moves)[:len(l.parent)+moves]
	at, joined := int32(0), 0
	for position, step := range l.parent {
		for joined < len(l.joiners) && l.joiners[joined].at <= position {
			joined++
		}
		arriving := slots[position]
		slots[position] = at
		at += arriving
		step.end = uint8(1 + joined)
		program[at] = step
		at++
	}
	slots[len(l.parent)] = at
	for i, j := range l.joiners {
		for _, m := range group[j.index] {
			program[slots[m.To]] = laneStep{way: l.of(l.ops[m.From], m.Choice), hold: timing.Time(m.Hold), first: uint8(1 + i), end: uint8(2 + i)}
			slots[m.To]++
		}
	}
	// Each slot has now come to the parent's own step.
	for i, j := range l.joiners {
		for _, m := range group[j.index] {
			program[slots[m.From]].out |= 1 << (1 + i)
		}
	}
	l.slots = slots
	l.program = program
}

// finish does what is left once so many lanes have taken all their steps.
func (l *lanes) finish(program []laneStep, active int, startLate bool) {
	if startLate && l.detail.Has(timing.Starts) {
		l.startLate(program, active)
	}
}

func (l *lanes) sumWork() {
	l.work = append(l.work[:0], make([]timing.Time, len(l.units))...)
	for _, step := range l.parent {
		for _, unit := range step.queues {
			l.work[unit] += step.mode.Work
		}
	}
}

// outcome reads a lane, which has the adopted parent after a change.
func (l *lanes) outcome(lane int, change protocol.Change) *schedule.Outcome {
	lane %= width // spares the checks of bounds
	l.visited = lane
	out := &l.out
	timing.Begin(out, l.rules, l.detail)
	for job := range l.jobs {
		out.JobEnd[l.rules.WholeJob(job)] = schedule.Time(l.jobs[job][lane])
	}
	if l.detail.Has(timing.Starts) {
		out.Changeovers += schedule.Time(l.changeovers[lane])
		for job := range l.jobs {
			if !l.rules.Jobs[job].Begun {
				out.JobStart[l.rules.WholeJob(job)] = schedule.Time(l.starts[job][lane])
			}
		}
	}
	if l.detail.Has(timing.Loads) {
		l.addLoads(lane, change)
	}
	return (*schedule.Outcome)(out)
}

func (l *lanes) addLoads(lane int, change protocol.Change) {
	out := &l.out
	add := func(unit int, work timing.Time) {
		out.MachineBusy[unit] += schedule.Time(work)
		if l.rules.TracksOccupation {
			out.MachineOccupied[unit] += schedule.Time(work)
		}
	}
	for unit, work := range l.work {
		out.MachineEnd[unit] = max(out.MachineEnd[unit], schedule.Time(l.units[unit][lane]))
		add(unit, work)
	}
	for _, m := range change {
		was, now := l.parent[m.From].way, l.of(l.ops[m.From], m.Choice)
		for _, unit := range was.queues {
			add(unit, -was.mode.Work)
		}
		for _, unit := range now.queues {
			add(unit, now.mode.Work)
		}
	}
}
