package neighbour

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Tighten appends the change to a far neighbour: the shortest other schedule
// that a brief tabu search meets. The makespan is public, so the search asks
// nobody; the parties then rank its result like any other candidate.
//
// It swaps at the ends of critical blocks, as in Nowicki and Smutnicki, "A fast
// taboo search algorithm for the job shop problem", and moves critical
// operations to other machines.
func (m *Maker) Tighten(change protocol.Change, rng *rand.Rand) (_ protocol.Change, fingerprint uint64) {
	n := len(m.order)
	s := newTabuSearch(m.Parent, rng)
	m.begin()
	m.last = append(m.last[:0], s.last...)
	shortest := schedule.Time(math.MaxInt64)
	for range min(8*n, max(200, 300_000/n)) {
		if !s.step() {
			break
		}
		if s.makespan <= shortest {
			shortest = s.makespan
			copy(m.tasks, s.tasks)
			copy(m.last, s.last)
		}
	}
	for _, op := range m.order {
		if m.tasks[op].choice != m.Parent.tasks[op].choice {
			m.marks[op], m.moved = wished, append(m.moved, m.key(int32(op)))
		} else {
			m.displaced = append(m.displaced, m.key(int32(op)))
		}
	}
	return m.describe(change), m.fingerprint()
}

// tabuSearch changes its own copy of a parent's machine chains.
type tabuSearch struct {
	Parent
	rng       *rand.Rand
	tails     []schedule.Time // the longest path from each operation's start to the end
	waiting   []uint8
	path      []int32
	recent    []tabu
	iteration int
	record    schedule.Time

	best     relink
	estimate schedule.Time
}

// relink puts op, in one of its alternatives, between two operations of a machine.
type relink struct {
	op, before, after int32
	choice            uint16
}

// tabu bars op from going before other or, if other is none, from changing machine.
type tabu struct {
	op, other int32
	until     int
}

func newTabuSearch(p *Parent, rng *rand.Rand) *tabuSearch {
	s := &tabuSearch{Parent: *p, rng: rng, record: p.makespan}
	s.tasks, s.after, s.last, s.order = slices.Clone(p.tasks), slices.Clone(p.after), slices.Clone(p.last), slices.Clone(p.order)
	s.tails, s.waiting = make([]schedule.Time, len(p.tasks)), make([]uint8, len(p.tasks))
	s.measureTails()
	return s
}

// step makes the most promising move, and reports whether there was one.
func (s *tabuSearch) step() bool {
	s.iteration++
	s.recent = slices.DeleteFunc(s.recent, func(t tabu) bool { return t.until < s.iteration })
	s.path, s.best.op = s.trace(s.path[:0], s.latest(), s.rng), none
	for i, op := range s.path {
		linked := func(i int) bool { return i >= 0 && i+1 < len(s.path) && s.tasks[s.path[i]].before == s.path[i+1] }
		if linked(i) && (!linked(i-1) || !linked(i+1)) {
			s.considerSwap(s.path[i+1], op)
		}
		s.considerMachines(op)
	}
	if s.best.op == none {
		return false
	}
	bar := tabu{op: s.best.op, other: none, until: s.iteration + 6 + s.rng.IntN(8)}
	if s.best.choice == s.tasks[s.best.op].choice {
		bar.op, bar.other = s.best.after, s.best.op
	}
	s.recent = append(s.recent, bar)
	s.apply(s.best)
	if !s.measureHeads() {
		return false
	}
	s.measureTails()
	s.record = min(s.record, s.makespan)
	return true
}

func (s *tabuSearch) latest() int32 {
	latest, ties := none, 0
	for job := range s.shop.Jobs {
		if op := s.lastOf(job); s.tasks[op].end == s.makespan {
			if ties++; s.rng.IntN(ties) == 0 {
				latest = op
			}
		}
	}
	return int32(latest)
}

// considerSwap estimates the longest path through u and v if v went first.
func (s *tabuSearch) considerSwap(u, v int32) {
	if s.shop.JobOf(int(u)) == s.shop.JobOf(int(v)) {
		return
	}
	tu, tv := s.tasks[u], s.tasks[v]
	startV := max(s.arrival(s.tasks, int(v), tv.machine), s.endOf(tu.before))
	startU := max(s.arrival(s.tasks, int(u), tu.machine), startV+tv.end-tv.start)
	tailU := tu.end - tu.start + max(s.jobTail(u, tu.machine), s.tailOf(s.after[v]))
	tailV := tv.end - tv.start + max(s.jobTail(v, tv.machine), tailU)
	s.consider(relink{op: v, before: tu.before, after: u, choice: tv.choice}, max(startV+tailV, startU+tailU), u)
}

// considerMachines tries each place on op's other machines that cannot close a cycle.
func (s *tabuSearch) considerMachines(op int32) {
	for choice, a := range s.shop.Operation(int(op)) {
		if uint16(choice) == s.tasks[op].choice || a.Duration == 0 {
			continue
		}
		ready, tail := s.arrival(s.tasks, int(op), uint16(a.Machine)), s.jobTail(op, uint16(a.Machine))
		for before, after := s.last[a.Machine], int32(none); ; before, after = s.tasks[before].before, before {
			if after != none && !s.opens[op] && (after == op-1 || s.tasks[after].end <= s.tasks[op-1].start) {
				break
			}
			if before == none || s.closes(int(op)) || before != op+1 && s.tasks[before].start < s.tasks[op+1].end {
				estimate := max(ready, s.endOf(before)) + a.Duration + max(tail, s.tailOf(after))
				s.consider(relink{op: op, before: before, after: after, choice: uint16(choice)}, estimate, none)
			}
			if before == none {
				break
			}
		}
	}
}

// consider keeps the move with the least estimate. One that is barred, and would
// set no record, comes after all the others, in random order.
func (s *tabuSearch) consider(move relink, estimate schedule.Time, passed int32) {
	if s.best.op != none && estimate > s.estimate {
		return
	}
	barred := slices.ContainsFunc(s.recent, func(t tabu) bool { return t.op == move.op && t.other == passed })
	if barred && (estimate >= s.record || passed == none) {
		estimate = 4*schedule.MaxTime + schedule.Time(s.rng.Uint32())
	}
	if s.best.op == none || estimate < s.estimate || estimate == s.estimate && s.rng.IntN(2) == 0 {
		s.best, s.estimate = move, estimate
	}
}

func (s *tabuSearch) apply(move relink) {
	t, a := &s.tasks[move.op], s.shop.Operation(int(move.op))[move.choice]
	if t.end > t.start {
		s.join(t.before, s.after[move.op], t.machine)
	}
	t.machine, t.choice, t.end = uint16(a.Machine), move.choice, t.start+a.Duration
	s.join(move.before, move.op, t.machine)
	s.join(move.op, move.after, t.machine)
}

func (s *tabuSearch) join(before, after int32, machine uint16) {
	if before != none {
		s.after[before] = after
	}
	if after != none {
		s.tasks[after].before = before
	} else {
		s.last[machine] = before
	}
}

// measureHeads starts each operation as early as the chains allow. It reports
// false if they form a cycle, which transport and downtime can hide from the estimates.
func (s *tabuSearch) measureHeads() bool {
	order := s.order[:0]
	for op := range s.tasks {
		var waiting uint8
		if !s.opens[op] {
			waiting++
		}
		if s.tasks[op].before != none {
			waiting++
		}
		if s.waiting[op] = waiting; waiting == 0 {
			order = append(order, uint16(op))
		}
	}
	release := func(op int32) {
		if s.waiting[op]--; s.waiting[op] == 0 {
			order = append(order, uint16(op))
		}
	}
	s.makespan = 0
	for i := 0; i < len(order); i++ { //nolint:intrange // order grows meanwhile
		op := int32(order[i])
		t := &s.tasks[op]
		start, duration := max(s.arrival(s.tasks, int(op), t.machine), s.endOf(t.before)), t.end-t.start
		if !s.plain && duration > 0 {
			start = s.shop.ClearOfDowntime(int(t.machine), start, duration)
		}
		t.start, t.end, s.makespan = start, start+duration, max(s.makespan, start+duration)
		if !s.closes(int(op)) {
			release(op + 1)
		}
		if after := s.after[op]; after != none {
			release(after)
		}
	}
	return len(order) == len(s.tasks)
}

func (s *tabuSearch) measureTails() {
	for _, op := range slices.Backward(s.order) {
		t := &s.tasks[op]
		s.tails[op] = t.end - t.start + max(s.jobTail(int32(op), t.machine), s.tailOf(s.after[op]))
	}
}

// jobTail is the longest path from the end of op, on machine, through the rest of its job.
func (s *tabuSearch) jobTail(op int32, machine uint16) schedule.Time {
	if s.closes(int(op)) {
		return 0
	}
	return s.shop.TransportTime(int(machine), int(s.tasks[op+1].machine)) + s.tails[op+1]
}

func (s *tabuSearch) endOf(op int32) schedule.Time { return endOf(s.tasks, op) }

func (s *tabuSearch) tailOf(op int32) schedule.Time {
	if op == none {
		return 0
	}
	return s.tails[op]
}
