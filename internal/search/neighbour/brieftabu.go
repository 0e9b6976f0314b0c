package neighbour

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
)

const (
	// A search takes stepsPerOperation steps for each operation, if it can afford them. Every step
	// places all operations again, so a large shop gets only mostPlacements in all, but leastSteps anyway.
	stepsPerOperation = 8
	mostPlacements    = 300_000
	leastSteps        = 200

	// A move may not be undone for leastTenure steps, and at random for fewer than tenureSpread more.
	// That keeps the search from going round in circles.
	leastTenure  = 6
	tenureSpread = 8
)

// briefTabu is a tabu search on the makespan that suits any shop. It swaps at the ends of critical
// blocks, as in Nowicki and Smutnicki, "A fast taboo search algorithm for the job shop problem",
// and moves critical operations to other machines. Its estimates know no calendars or changeovers,
// and it leaves the queues of needs as they are.
type briefTabu struct {
	graph
	rng          *rand.Rand
	iteration    int
	tabuList     []tabuEntry
	bestMakespan timing.Time

	path     []int32 // critical, backwards in time
	chosen   insertion
	estimate timing.Time // of the makespan after the chosen move
}

// tabuEntry keeps op from going before other or, if other is none, from changing machine.
type tabuEntry struct {
	op, other int32
	until     int // the last iteration in which it holds
}

func newBriefTabu(p *Parent, rng *rand.Rand) *briefTabu {
	s := &briefTabu{rng: rng, bestMakespan: p.makespan}
	s.copyFrom(p)
	return s
}

// run writes to result the last of the shortest schedules that it comes to, if it finds a move at all.
func (s *briefTabu) run(result *timing.Timeline) {
	operations := len(s.order)
	affordable := max(leastSteps, mostPlacements/operations)
	shortest := timing.Time(math.MaxInt64)
	for range min(stepsPerOperation*operations, affordable) {
		if !s.step() {
			return
		}
		if s.makespan <= shortest {
			shortest = s.makespan
			result.CopyFrom(s.timeline)
		}
	}
}

// step makes the most promising move. It reports false if there was none, or if it closed a cycle.
func (s *briefTabu) step() bool {
	s.iteration++
	s.tabuList = slices.DeleteFunc(s.tabuList, func(entry tabuEntry) bool { return entry.until < s.iteration })
	s.chooseMove()
	if s.chosen.op == none {
		return false
	}
	s.forbidUndoing(s.chosen)
	s.insert(s.chosen)
	if !s.measureHeads() {
		return false
	}
	s.measureTails()
	s.bestMakespan = min(s.bestMakespan, s.makespan)
	return true
}

func (s *briefTabu) chooseMove() {
	s.path = criticalPath(s.path[:0], causesIn(s.timeline), s.drawLastOperation(), s.rng)
	s.chosen.op = none
	for i, op := range s.path {
		isEndOfBlock := s.isMachineArc(i) && (!s.isMachineArc(i-1) || !s.isMachineArc(i+1))
		if isEndOfBlock {
			s.considerSwap(s.path[i+1], op)
		}
		s.considerMachines(op)
	}
}

// isMachineArc reports whether path[i] comes right after path[i+1] on its machine.
func (s *briefTabu) isMachineArc(i int) bool {
	return i >= 0 && i+1 < len(s.path) && s.tasks[s.path[i]].Before == s.path[i+1]
}

// drawLastOperation returns the last operation of a job that sets the makespan. All such jobs have the same chance.
func (s *briefTabu) drawLastOperation() int32 {
	last := none
	ties := 0
	for job := range s.shop.Jobs {
		if s.timeline.Completion(job) != s.makespan {
			continue
		}
		ties++
		if oneIn(s.rng, ties) {
			last = s.lastOf(job)
		}
	}
	return int32(last)
}

func (s *briefTabu) forbidUndoing(move insertion) {
	until := s.iteration + leastTenure + s.rng.IntN(tenureSpread)
	entry := tabuEntry{op: move.op, other: none, until: until}
	isSwap := move.choice == s.tasks[move.op].Choice
	if isSwap {
		entry = tabuEntry{op: move.after, other: move.op, until: until}
	}
	s.tabuList = append(s.tabuList, entry)
}

// considerSwap estimates the longest path through u and v, which follows it on their machine, if v went first.
func (s *briefTabu) considerSwap(u, v int32) {
	if s.shop.JobOf(int(u)) == s.shop.JobOf(int(v)) {
		return
	}
	taskU, taskV := s.tasks[u], s.tasks[v]
	durationU := taskU.End - taskU.Start
	durationV := taskV.End - taskV.Start
	headV := max(s.timeline.Arrival(int(v)), s.timeline.EndOf(taskU.Before))
	headU := max(s.timeline.Arrival(int(u)), headV+durationV)
	tailU := durationU + max(s.jobTail(u, taskU.Machine), s.tailOf(s.after[v]))
	tailV := durationV + max(s.jobTail(v, taskV.Machine), tailU)
	swap := insertion{op: v, before: taskU.Before, after: u, choice: taskV.Choice}
	s.consider(swap, max(headV+tailV, headU+tailU), u)
}

// considerMachines tries op on each of its other machines where it would queue, and need nothing else.
func (s *briefTabu) considerMachines(op int32) {
	if s.shop.NumChoices(int(op)) == 1 || len(s.timeline.Mode(int(op)).Needs) > 0 {
		return
	}
	choice := uint16(0)
	for _, mode := range s.rules.ModesOf(int(op)) {
		isPlain := mode.Work > 0 && len(mode.Needs) == 0
		for unit := range mode.Choices {
			machine := int(mode.Machines.First + unit)
			if isPlain && choice != s.tasks[op].Choice && !s.rules.Machines[machine].Unlimited {
				s.considerMachine(op, choice, uint16(machine), mode.Work)
			}
			choice++
		}
	}
}

// considerMachine tries each place in a machine's queue that cannot close a cycle, from the last one back.
func (s *briefTabu) considerMachine(op int32, choice, machine uint16, work timing.Time) {
	arrival := s.arrivalAt(op, machine)
	tail := s.jobTail(op, machine)
	before := s.timeline.Last[machine]
	after := int32(none)
	for !s.mayPrecedeJob(after, op) {
		if !s.mayFollowJob(before, op) {
			head := max(arrival, s.timeline.EndOf(before))
			estimate := head + work + max(tail, s.tailOf(after))
			s.consider(insertion{op: op, before: before, after: after, choice: choice}, estimate, none)
		}
		if before == none {
			return
		}
		after = before
		before = s.tasks[before].Before
	}
}

// consider keeps the move with the least estimate. A swap names the operation that it passes.
// A tabu move comes after all the others, in random order, unless it is a swap that promises a new best makespan.
func (s *briefTabu) consider(move insertion, estimate timing.Time, passed int32) {
	isFirstMove := s.chosen.op == none
	if !isFirstMove && estimate > s.estimate {
		return
	}
	isTabu := slices.ContainsFunc(s.tabuList, func(entry tabuEntry) bool { return entry.op == move.op && entry.other == passed })
	aspires := passed != none && estimate < s.bestMakespan
	if isTabu && !aspires {
		estimate = timing.Never + timing.Time(s.rng.Uint32())
	}
	if isFirstMove || estimate < s.estimate || (estimate == s.estimate && coinToss(s.rng)) {
		s.chosen = move
		s.estimate = estimate
	}
}
