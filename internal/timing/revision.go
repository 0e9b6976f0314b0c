package timing

// Revision is a timeline that starts as a copy of another, and takes the
// operations again, from some point on and in another order. Most of them find
// all that they wait for as it was, and so are not placed again.
type Revision struct {
	Timeline
	base *Timeline
	// differs marks the tasks whose end or choice is not the base's. Index 0 stands for None.
	differs []bool
	// stale marks the operations that must be placed again whatever their queues hold.
	stale []bool
}

// Begin starts over from a timeline in which every operation is placed.
func (r *Revision) Begin(base *Timeline) {
	r.CopyFrom(base)
	r.base = base
	r.differs = append(r.differs[:0], make([]bool, 1+len(base.Tasks))...)
	r.stale = append(r.stale[:0], make([]bool, len(base.Operations))...)
}

// Revise gives an operation that is yet to be taken a choice and a hold, which must be 0 if the shop has none.
func (r *Revision) Revise(op int, choice uint16, hold Time) {
	if choice != r.Tasks[op].Choice {
		r.Assign(op, choice)
		r.stale[op] = true
	}
	if hold != r.Hold(op) {
		r.Holds[op] = hold
		r.stale[op] = true
	}
}

// AppendAll gives the same as [Timeline.Append] of each operation.
func (r *Revision) AppendAll(operations []uint16) {
	for _, op := range operations {
		if r.Requeue(int(op)) {
			r.Place(int(op))
			r.Placed(int(op))
		}
	}
}

// Requeue is [Timeline.Enqueue], and reports whether the operation must be placed again.
func (r *Revision) Requeue(op int) bool {
	task := &r.Tasks[op]
	if task.traits&hasNeeds != 0 || !task.Queues {
		r.Enqueue(op)
		return true
	}
	before := r.Last[task.Machine]
	r.Last[task.Machine] = int32(op)
	follows := task.Before
	task.Before = before
	return before != follows || r.differs[1+before] || r.stale[op]
}

// Placed passes on to what waits for an operation that it has been placed again.
func (r *Revision) Placed(op int) {
	task, was := &r.Tasks[op], &r.base.Tasks[op]
	if task.End == was.End && task.Choice == was.Choice {
		return
	}
	r.differs[1+op] = true
	if task.traits&hasNeeds != 0 {
		for need := range r.Needs(op) {
			r.differs[1+need] = true
		}
	}
	if task.traits&closesJob == 0 {
		r.stale[op+1] = true
		return
	}
	for later := range r.Successors(op) {
		r.stale[later] = true
	}
}
