package neighbour

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/tabu"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
)

// Tighten appends the change to a far neighbour: the shortest other schedule
// that a tabu search meets. The makespan is public, so the search asks nobody;
// the parties then rank its result like any other candidate.
//
// A plain job shop gets so many steps of package tabu. Any other gets a brief search that knows more of its rules.
func (m *Maker) Tighten(change protocol.Change, steps int, rng *rand.Rand) (_ protocol.Change, fingerprint uint64) {
	m.begin()
	if !tabu.Suits(m.rules) {
		m.tightenAnyShop(rng)
	} else if order := tabu.Shorten(m.timeline, m.order, steps, rng); order != nil {
		m.bookmarks.Rewind(&m.made.Timeline, 0)
		for _, op := range order {
			m.made.Append(int(op))
		}
	}
	for _, op := range m.order {
		if m.made.Tasks[op].Choice != m.tasks[op].Choice {
			m.marks[op] = wished
			m.moved = append(m.moved, m.key(int32(op)))
		} else {
			m.displaced = append(m.displaced, m.key(int32(op)))
		}
	}
	return m.describe(change), m.fingerprint()
}

// IsLonger reports whether the neighbour last made has a greater makespan than its parent.
func (m *Maker) IsLonger() bool {
	return slices.ContainsFunc(m.byCompletion, func(job int) bool { return m.made.Completion(job) > m.makespan })
}

// tightenAnyShop swaps at the ends of critical blocks, as in Nowicki and Smutnicki, "A fast
// taboo search algorithm for the job shop problem", and moves critical
// operations to other machines. Its estimates know no calendars or changeovers,
// and it leaves the queues of needs as they are.
func (m *Maker) tightenAnyShop(rng *rand.Rand) {
	n := len(m.order)
	s := newBriefTabu(m.Parent, rng)
	shortest := timing.Time(math.MaxInt64)
	for range min(8*n, max(200, 300_000/n)) {
		if !s.step() {
			break
		}
		if s.makespan <= shortest {
			shortest = s.makespan
			m.made.CopyFrom(s.timeline)
		}
	}
}

// briefTabu changes its own copy of a parent's machine chains.
type briefTabu struct {
	Parent
	rng       *rand.Rand
	tails     []timing.Time // the longest path from each operation's start to the end
	waiting   []int32
	path      []int32
	recent    []bar
	iteration int
	record    timing.Time

	best     relink
	estimate timing.Time
}

// relink puts op, in one of its alternatives, between two operations of a machine.
type relink struct {
	op, before, after int32
	choice            uint16
}

// bar keeps op from going before other or, if other is none, from changing machine.
type bar struct {
	op, other int32
	until     int
}

func newBriefTabu(p *Parent, rng *rand.Rand) *briefTabu {
	s := &briefTabu{Parent: *p, rng: rng, record: p.makespan}
	s.timeline = new(timing.Timeline)
	s.timeline.CopyFrom(p.timeline)
	s.tasks = s.timeline.Tasks
	s.after = slices.Clone(p.after)
	s.order = slices.Clone(p.order)
	s.tails = make([]timing.Time, len(p.order))
	s.waiting = make([]int32, len(p.order))
	s.measureTails()
	return s
}

// step makes the most promising move, and reports whether there was one.
func (s *briefTabu) step() bool {
	s.iteration++
	s.recent = slices.DeleteFunc(s.recent, func(t bar) bool { return t.until < s.iteration })
	s.path = criticalPath(s.path[:0], s.timeline, s.latest(), s.rng)
	s.best.op = none
	for i, op := range s.path {
		linked := func(i int) bool { return i >= 0 && i+1 < len(s.path) && s.tasks[s.path[i]].Before == s.path[i+1] }
		if linked(i) && (!linked(i-1) || !linked(i+1)) {
			s.considerSwap(s.path[i+1], op)
		}
		s.considerMachines(op)
	}
	if s.best.op == none {
		return false
	}
	barred := bar{op: s.best.op, other: none, until: s.iteration + 6 + s.rng.IntN(8)}
	if s.best.choice == s.tasks[s.best.op].Choice {
		barred.op, barred.other = s.best.after, s.best.op
	}
	s.recent = append(s.recent, barred)
	s.apply(s.best)
	if !s.measureHeads() {
		return false
	}
	s.measureTails()
	s.record = min(s.record, s.makespan)
	return true
}

func (s *briefTabu) latest() int32 {
	latest, ties := none, 0
	for job := range s.shop.Jobs {
		if s.timeline.Completion(job) == s.makespan {
			if ties++; s.rng.IntN(ties) == 0 {
				latest = s.lastOf(job)
			}
		}
	}
	return int32(latest)
}

// considerSwap estimates the longest path through u and v if v went first.
func (s *briefTabu) considerSwap(u, v int32) {
	if s.shop.JobOf(int(u)) == s.shop.JobOf(int(v)) {
		return
	}
	tu, tv := s.tasks[u], s.tasks[v]
	startV := max(s.timeline.Arrival(int(v)), s.endOf(tu.Before))
	startU := max(s.timeline.Arrival(int(u)), startV+tv.End-tv.Start)
	tailU := tu.End - tu.Start + max(s.jobTail(u, tu.Machine), s.tailOf(s.after[v]))
	tailV := tv.End - tv.Start + max(s.jobTail(v, tv.Machine), tailU)
	s.consider(relink{op: v, before: tu.Before, after: u, choice: tv.Choice}, max(startV+tailV, startU+tailU), u)
}

// considerMachines tries each place on op's other machines that cannot close a cycle.
func (s *briefTabu) considerMachines(op int32) {
	if s.shop.NumChoices(int(op)) == 1 || len(s.timeline.Mode(int(op)).Needs) > 0 {
		return
	}
	choice := uint16(0)
	for _, mode := range s.rules.ModesOf(int(op)) {
		for unit := range mode.Choices {
			machine := int(mode.Machines.First + unit)
			if choice != s.tasks[op].Choice && mode.Work > 0 && len(mode.Needs) == 0 && !s.rules.Machines[machine].Unlimited {
				s.considerMachine(op, choice, uint16(machine), mode.Work)
			}
			choice++
		}
	}
}

func (s *briefTabu) considerMachine(op int32, choice, machine uint16, work timing.Time) {
	present := s.tasks[op].Machine
	s.tasks[op].Machine = machine
	ready := s.timeline.Arrival(int(op))
	s.tasks[op].Machine = present
	tail := s.jobTail(op, machine)
	for before, after := s.timeline.Last[machine], int32(none); ; before, after = s.tasks[before].Before, before {
		if after != none && !s.isFirst(int(op)) && (after == op-1 || s.tasks[after].End <= s.tasks[op-1].Start) {
			return
		}
		if before == none || s.isLast(int(op)) || before != op+1 && s.tasks[before].Start < s.tasks[op+1].End {
			estimate := max(ready, s.endOf(before)) + work + max(tail, s.tailOf(after))
			s.consider(relink{op: op, before: before, after: after, choice: choice}, estimate, none)
		}
		if before == none {
			return
		}
	}
}

// consider keeps the move with the least estimate. One that is barred, and would
// set no record, comes after all the others, in random order.
func (s *briefTabu) consider(move relink, estimate timing.Time, passed int32) {
	if s.best.op != none && estimate > s.estimate {
		return
	}
	barred := slices.ContainsFunc(s.recent, func(t bar) bool { return t.op == move.op && t.other == passed })
	if barred && (estimate >= s.record || passed == none) {
		estimate = timing.Never + timing.Time(s.rng.Uint32())
	}
	if s.best.op == none || estimate < s.estimate || estimate == s.estimate && s.rng.IntN(2) == 0 {
		s.best, s.estimate = move, estimate
	}
}

func (s *briefTabu) apply(move relink) {
	t := &s.tasks[move.op]
	if t.Queues {
		s.join(t.Before, s.after[move.op], t.Machine)
	}
	s.timeline.Assign(int(move.op), move.choice)
	s.join(move.before, move.op, t.Machine)
	s.join(move.op, move.after, t.Machine)
}

func (s *briefTabu) join(before, after int32, machine uint16) {
	if before != none {
		s.after[before] = after
	}
	if after != none {
		s.tasks[after].Before = before
	} else {
		s.timeline.Last[machine] = before
	}
}

// measureHeads starts each operation as early as the chains allow. It reports
// false if they form a cycle, which transport and downtime can hide from the estimates.
func (s *briefTabu) measureHeads() bool {
	t := s.timeline
	order := s.order[:0]
	for op := range s.waiting {
		s.waiting[op] = s.countWaits(op)
		if s.waiting[op] == 0 {
			order = append(order, uint16(op))
		}
	}
	release := func(task int32) {
		if task == none {
			return
		}
		op := s.tasks[task].Op
		s.waiting[op]--
		if s.waiting[op] == 0 {
			order = append(order, op)
		}
	}
	s.makespan = 0
	for i := 0; i < len(order); i++ { //nolint:intrange // order grows meanwhile
		op := int(order[i])
		t.Place(op)
		s.makespan = max(s.makespan, s.tasks[op].End+t.Operations[op].Wait)
		for later := range t.Successors(op) {
			release(int32(later))
		}
		release(s.after[op])
		for need := range t.Needs(op) {
			release(s.after[need])
		}
	}
	return len(order) == len(s.waiting)
}

// countWaits returns the number of tasks that op comes right after, in its job and on its units.
func (s *briefTabu) countWaits(op int) (count int32) {
	for range s.rules.Predecessors(op) {
		count++
	}
	if s.tasks[op].Before != none {
		count++
	}
	for need := range s.timeline.Needs(op) {
		if s.tasks[need].Before != none {
			count++
		}
	}
	return count
}

func (s *briefTabu) measureTails() {
	for _, op := range slices.Backward(s.order) {
		t := &s.tasks[op]
		tail := max(s.jobTail(int32(op), t.Machine), s.tailOf(s.after[op]))
		for need := range s.timeline.Needs(int(op)) {
			tail = max(tail, s.tailOf(s.after[need]))
		}
		s.tails[op] = t.End - t.Start + tail
	}
}

// jobTail is the longest path from the end of op, on machine, through the rest of its job and its assemblies.
func (s *briefTabu) jobTail(op int32, machine uint16) timing.Time {
	if !s.isLast(int(op)) {
		return s.rules.Handover(int(op+1), int(machine), int(s.tasks[op+1].Machine)) + s.tails[op+1]
	}
	var tail timing.Time
	for later := range s.rules.Successors(int(op)) {
		tail = max(tail, s.tails[later])
	}
	return s.rules.Operations[op].Wait + tail
}

func (s *briefTabu) endOf(op int32) timing.Time { return s.timeline.EndOf(op) }

func (s *briefTabu) tailOf(op int32) timing.Time {
	if op == none {
		return 0
	}
	return s.tails[s.tasks[op].Op]
}
