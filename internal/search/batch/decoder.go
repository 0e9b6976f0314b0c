// Package batch decodes many chromosomes fast, as far as objectives need: to
// their outcomes. It gives the same as [schedule.Shop.Decode], which is the
// plain statement of the rules.
//
// Whole chromosomes are decoded two at a time, interleaved. A family's
// candidates are decoded from their first changed gene or, on processors with
// vector instructions, many at once in the lanes of one pass over the parent.
package batch

import (
	"math"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// step is one operation on one machine. Its job and machine are indexes into a
// state, which holds when each job and then each machine is next free.
type step struct {
	job      uint16
	resource uint16 // the machine, or the job again if the duration is 0
	machine  uint16 // the machine's own number
	op       uint16
	duration schedule.Time
}

// Decoder reuses its memory, and serves one goroutine.
type Decoder struct {
	shop  *schedule.Shop
	steps []step  // each operation's alternatives, one after the other
	index []int32 // each operation's first alternative in steps
	first []int32 // each job's first operation
	fresh []schedule.Time
	// plain shops have no transport or downtime, so a step is a maximum and a sum.
	plain bool

	states [2][]schedule.Time
	next   [2][]int32
	busy   []schedule.Time
	out    schedule.Outcome

	parent  []step
	resumer resumer
	lanes   *lanes // nil if this shop or processor cannot use them
}

// NewDecoder returns a decoder for a shop.
func NewDecoder(shop *schedule.Shop) *Decoder {
	jobs, machines := len(shop.Jobs), len(shop.Machines)
	d := &Decoder{shop: shop, plain: len(shop.Transport)+len(shop.Downtime) == 0, busy: make([]schedule.Time, machines)}
	d.fresh = make([]schedule.Time, jobs+machines)
	for j, job := range shop.Jobs {
		first, _ := shop.OperationsOf(j)
		d.first, d.fresh[j] = append(d.first, int32(first)), job.Release
	}
	if !d.plain {
		// Each job's last machine follows, for transport.
		for range jobs {
			d.fresh = append(d.fresh, nowhere)
		}
	}
	for op := range shop.NumOperations() {
		d.index = append(d.index, int32(len(d.steps)))
		for _, a := range shop.Operation(op) {
			s := step{job: uint16(shop.JobOf(op)), resource: uint16(jobs + a.Machine), machine: uint16(a.Machine), op: uint16(op), duration: a.Duration}
			if a.Duration == 0 {
				s.resource = s.job
			}
			d.steps = append(d.steps, s)
			d.busy[a.Machine] += a.Duration // right for good unless the shop is flexible
		}
	}
	d.out.MachineBusy = append(d.out.MachineBusy, d.busy...)
	if d.plain && haveLanes && shop.Horizon() <= math.MaxInt32 {
		d.lanes = new(lanes)
	}
	return d
}

// Visit receives an outcome, which is valid until it returns and must not be changed.
type Visit func(*schedule.Outcome)

// Chromosomes visits the outcome of each valid chromosome, in order.
func (d *Decoder) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for classic := d.plain && !d.shop.Flexible(); classic && len(chromosomes) >= 2; chromosomes = chromosomes[2:] {
		d.decodePair(chromosomes[0].Sequence, chromosomes[1].Sequence)
		visit(d.outcome(d.states[0], nil))
		visit(d.outcome(d.states[1], nil))
	}
	for _, c := range chromosomes {
		d.adopt(c)
		visit(d.outcome(d.run(d.reset(0), d.parent), nil))
	}
}

// Families visits the outcome of each candidate of valid families, in order.
func (d *Decoder) Families(families []protocol.Family, visit Visit) {
	for _, f := range families {
		d.adopt(f.Parent)
		if d.lanes != nil && len(f.Changes) > 2 {
			d.lanes.decode(d, f.Changes, visit)
		} else {
			d.resumer.decode(d, f.Changes, visit)
		}
	}
}

// decodePair is the classic job shop's decoder. Each step waits on loads from
// the steps before it, so a second chromosome runs in time that would be idle.
func (d *Decoder) decodePair(a, b []uint16) {
	stateA, stateB := d.reset(0), d.reset(1)
	nextA, nextB := d.rewind(0), d.rewind(1)
	steps := d.steps
	b = b[:len(a)]
	for i, jobA := range a {
		jobB := b[i]
		sa, sb := &steps[nextA[jobA]], &steps[nextB[jobB]]
		nextA[jobA]++
		nextB[jobB]++
		endA := max(stateA[jobA], stateA[sa.resource]) + sa.duration
		endB := max(stateB[jobB], stateB[sb.resource]) + sb.duration
		stateA[jobA], stateA[sa.resource] = endA, endA
		stateB[jobB], stateB[sb.resource] = endB, endB
	}
}

// adopt spells a chromosome out as the steps of d.parent.
func (d *Decoder) adopt(c schedule.Chromosome) {
	if d.parent == nil {
		d.parent = make([]step, len(c.Sequence))
	}
	next, parent := d.rewind(0), d.parent[:len(c.Sequence)]
	if !d.shop.Flexible() {
		for at, job := range c.Sequence {
			parent[at] = d.steps[next[job]]
			next[job]++
		}
		return
	}
	clear(d.busy)
	for at, job := range c.Sequence {
		op := next[job]
		next[job]++
		parent[at] = d.steps[d.index[op]+int32(c.Choices[op])]
		d.busy[parent[at].machine] += parent[at].duration
	}
}

// moved returns the step that a move puts in the sequence.
func (d *Decoder) moved(m protocol.Move) *step {
	return &d.steps[d.index[d.parent[m.From].op]+int32(m.Choice)]
}

const nowhere = -1

// run takes the steps in order, and returns the state.
func (d *Decoder) run(state []schedule.Time, steps []step) []schedule.Time {
	if d.plain {
		for i := range steps {
			s := &steps[i]
			end := max(state[s.job], state[s.resource]) + s.duration
			state[s.job], state[s.resource] = end, end
		}
		return state
	}
	lastMachine := state[len(d.first)+len(d.busy):]
	for i := range steps {
		s := &steps[i]
		start := state[s.job]
		if from := lastMachine[s.job]; from != nowhere {
			start += d.shop.TransportTime(int(from), int(s.machine))
		}
		if start = max(start, state[s.resource]); s.duration > 0 {
			start = d.shop.ClearOfDowntime(int(s.machine), start, s.duration)
		}
		state[s.job], state[s.resource], lastMachine[s.job] = start+s.duration, start+s.duration, schedule.Time(s.machine)
	}
	return state
}

// outcome reads the final state of the adopted parent after a change.
func (d *Decoder) outcome(state []schedule.Time, change protocol.Change) *schedule.Outcome {
	jobs := len(d.first)
	d.out.JobEnd, d.out.MachineEnd = state[:jobs], state[jobs:jobs+len(d.busy)]
	if d.shop.Flexible() {
		copy(d.out.MachineBusy, d.busy)
		for _, m := range change {
			was, now := &d.parent[m.From], d.moved(m)
			d.out.MachineBusy[was.machine] -= was.duration
			d.out.MachineBusy[now.machine] += now.duration
		}
	}
	return &d.out
}

func (d *Decoder) reset(i int) []schedule.Time {
	d.states[i] = append(d.states[i][:0], d.fresh...)
	return d.states[i]
}

func (d *Decoder) rewind(i int) []int32 {
	d.next[i] = append(d.next[i][:0], d.first...)
	return d.next[i]
}
