package batch

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// step is one operation on one machine. Its job and resource are indexes into a
// state, which holds when each job and then each machine is next free.
type step struct {
	job      uint16
	resource uint16 // the machine, or the job again if the duration is 0
	machine  uint16 // the machine's own number
	op       uint16
	duration int32
}

// classic serves [timing.Rules.Classic] shops whose times fit 32 bits. There an operation
// ends its duration after both its job and its machine are free. It gives [timing.Loads].
type classic struct {
	flexible bool
	steps    []step          // each operation's alternatives, one after the other
	index    []int32         // each operation's first alternative in steps
	first    []int32         // each job's first operation
	fresh    []schedule.Time // the state before any step

	parent []step
	busy   []schedule.Time // the parent's, by machine
	state  []schedule.Time
	next   []int32
	out    schedule.Outcome

	vectors vectors
}

func newClassic(shop *schedule.Shop, useAVX2 bool) *classic {
	jobs := len(shop.Jobs)
	machines := len(shop.Machines)
	d := &classic{flexible: shop.Flexible(), fresh: make([]schedule.Time, jobs+machines), busy: make([]schedule.Time, machines)}
	for j, job := range shop.Jobs {
		first, _ := shop.OperationsOf(j)
		d.first = append(d.first, int32(first))
		d.fresh[j] = job.Release
	}
	for op := range shop.NumOperations() {
		d.index = append(d.index, int32(len(d.steps)))
		for _, a := range shop.Operation(op) {
			s := step{job: uint16(shop.JobOf(op)), resource: uint16(jobs + a.Machine), machine: uint16(a.Machine), op: uint16(op), duration: int32(a.Duration)}
			if a.Duration == 0 {
				s.resource = s.job
			}
			d.steps = append(d.steps, s)
			d.busy[a.Machine] += a.Duration // right for good unless the shop is flexible
		}
	}
	d.parent = make([]step, shop.NumOperations())
	d.out.MachineBusy = slices.Clone(d.busy)
	d.vectors.useAVX2 = useAVX2
	return d
}

func (d *classic) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for _, c := range chromosomes {
		state := d.reset()
		if d.flexible {
			d.adopt(c)
			run(state, d.parent)
		} else {
			d.runSequence(state, c.Sequence)
		}
		visit(d.outcome(state, nil))
	}
}

func (d *classic) Families(families []protocol.Family, visit Visit) {
	for _, f := range families {
		if isSingle(f) {
			d.Chromosomes([]schedule.Chromosome{f.Parent}, visit)
			continue
		}
		d.adopt(f.Parent)
		d.vectors.decode(d, f.Changes, visit)
	}
}

func (*classic) Overrun() timing.Time { return 0 }

func (s *step) take(state []schedule.Time) {
	end := max(state[s.job], state[s.resource]) + schedule.Time(s.duration)
	state[s.job] = end
	state[s.resource] = end
}

func run(state []schedule.Time, steps []step) {
	for i := range steps {
		steps[i].take(state)
	}
}

// runSequence spares a shop without alternatives the spelling out of its steps.
func (d *classic) runSequence(state []schedule.Time, sequence []uint16) {
	next, steps := d.rewind(), d.steps
	for _, job := range sequence {
		steps[next[job]].take(state)
		next[job]++
	}
}

// adopt spells a chromosome out as the steps of d.parent.
func (d *classic) adopt(c schedule.Chromosome) {
	next, parent := d.rewind(), d.parent[:len(c.Sequence)]
	if !d.flexible {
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
		d.busy[parent[at].machine] += schedule.Time(parent[at].duration)
	}
}

// moved returns the step that a move puts in the sequence.
func (d *classic) moved(m *protocol.Move) *step {
	if !d.flexible {
		return &d.parent[m.From]
	}
	return &d.steps[d.index[d.parent[m.From].op]+int32(m.Choice)]
}

// outcome reads the final state of the adopted parent after a change.
func (d *classic) outcome(state []schedule.Time, change protocol.Change) *schedule.Outcome {
	jobs := len(d.first)
	d.out.JobEnd = state[:jobs]
	d.out.MachineEnd = state[jobs:]
	if d.flexible {
		copy(d.out.MachineBusy, d.busy)
		for _, m := range change {
			was := &d.parent[m.From]
			now := d.moved(&m)
			d.out.MachineBusy[was.machine] -= schedule.Time(was.duration)
			d.out.MachineBusy[now.machine] += schedule.Time(now.duration)
		}
	}
	return &d.out
}

func (d *classic) reset() []schedule.Time {
	d.state = append(d.state[:0], d.fresh...)
	return d.state
}

func (d *classic) rewind() []int32 {
	d.next = append(d.next[:0], d.first...)
	return d.next
}
