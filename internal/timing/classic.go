package timing

// AppendClassic is a fast path of [Timeline.Append] that serves only
// [Rules.Classic] shops, where an operation starts once its job and its machine
// are free. It needs tasks whose End − Start is their work, as Assign leaves them.
//
// It appends operations up to the first that opens a job or a queue, or has no
// work, and returns how many. It also stops at one that is ready so early that
// it might fit before the last on its machine, unless stays is nil or marks it.
func (t *Timeline) AppendClassic(operations []uint16, stays []bool) int {
	tasks, last := t.Tasks, t.Last
	for i, op := range operations {
		task := &tasks[op]
		before := last[task.Machine]
		if task.traits&opensJob != 0 || !task.Queues || before == None {
			return i
		}
		ready, work := tasks[op-1].End, task.End-task.Start
		if stays != nil && tasks[before].Start >= ready+work && !stays[op] {
			return i
		}
		task.Start = max(ready, tasks[before].End)
		task.End = task.Start + work
		task.Before = before
		last[task.Machine] = int32(op)
	}
	return len(operations)
}
