package batch

import "github.com/parley/parley/internal/timing"

// way is one operation with one choice of units, laid out for the lanes. It is small, so that
// those of a whole shop stay in the processor's cache. The assembly knows this layout.
type way[T tick] struct {
	// pausesIn is nil unless the way is simple, and its start need not be noted. Its manner then need not be read.
	pausesIn *gaps[T]
	// These are rows: its job's, and its machine's or, if it keeps no other work off, its job's again.
	job, free             uint16
	work, notBefore, wait T
	*manner[T]
}

// clearOfGaps returns the part of the work that must meet no gap: all of it, or the tick in which it starts.
func (w *way[T]) clearOfGaps(dir direction) gap[T] {
	switch {
	case w.runs == timing.Whole:
		return gap[T]{from: 0, to: w.work}
	case w.runs == timing.Unattended && dir == backward:
		return gap[T]{from: w.work - 1, to: w.work}
	}
	return gap[T]{from: 0, to: 1}
}

// ways lays out each way when it is first needed.
type ways[T tick] struct {
	manners[T]
	detail timing.Detail

	first   []int32  // by operation: where its choices begin in numbers
	numbers []int32  // of each choice's way, or 0 if it is not laid out yet
	known   []way[T] // by number
}

func newWays[T tick](rules *timing.Rules, detail timing.Detail, reach timing.Time) ways[T] {
	w := ways[T]{manners: newManners[T](rules, reach), detail: detail, known: make([]way[T], 1)}
	choices := int32(0)
	for _, operation := range rules.Operations {
		w.first = append(w.first, choices)
		choices += operation.Choices
	}
	w.numbers = make([]int32, choices)
	return w
}

func (w *ways[T]) numberOf(op int32, choice uint16) int32 {
	number := &w.numbers[w.first[op]+int32(choice)]
	if *number == 0 {
		*number = int32(len(w.known))
		w.known = append(w.known, w.layOut(int(op), choice))
	}
	return *number
}

func (w *ways[T]) layOut(op int, choice uint16) way[T] {
	operation := &w.rules.Operations[op]
	mode := w.rules.ModeOf(op, choice)
	manner := w.mannerOf(operation, mode, w.rules.Units(nil, op, choice))
	made := way[T]{
		job:       uint16(operation.Job),
		free:      uint16(operation.Job),
		work:      T(mode.Work),
		notBefore: T(min(max(mode.NotBefore, manner.upFrom), w.reach)),
		wait:      T(operation.Wait),
		manner:    manner,
	}
	if len(manner.queues) > 0 {
		made.free = uint16(len(w.rules.Jobs) + manner.queues[0])
	}
	if notesStart := manner.opens && w.detail.Has(timing.Starts); manner.isSimple && !notesStart {
		made.pausesIn = manner.gaps[forward]
	}
	return made
}
