package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/schedule"
)

// Kind is what has happened to an entry of a machine's list. An entry has the first that applies.
type Kind int

// The kinds up to Same are of entries that are on the list, and the others of those that have left it.
const (
	New       Kind = iota // the agreement did not have the operation
	Arrived               // it was to be on another unit
	Reordered             // another operation comes before it
	Retimed               // it starts or ends at another time
	Same
	Moved     // to another unit
	Done      // it has finished, though it was to be still at work or to come
	Cancelled // the shop no longer has the operation
)

// Entry is an operation on a machine's list, or one that has left it.
type Entry struct {
	Kind Kind
	// Operation is its number in the plan, unless it is cancelled.
	Operation int
	// Was is the operation as it was agreed, unless it is new.
	Was *schedule.Row
	// Followed is what came before a reordered operation. It is nil if that was the next to start.
	Followed *schedule.Row
}

// HasLeft reports whether the entry is no longer on the list.
func (e Entry) HasLeft() bool { return e.Kind > Same }

// List is a machine's work from now on, in order of time, and then what has left it.
type List struct {
	Machine string
	Entries []Entry
}

// Count returns the number of entries of some kinds.
func (l List) Count(kinds ...Kind) (count int) {
	for _, entry := range l.Entries {
		if slices.Contains(kinds, entry.Kind) {
			count++
		}
	}
	return count
}

// HasChanged reports whether anything on the list differs from the agreement.
func (l List) HasChanged() bool { return l.Count(Same) < len(l.Entries) }

// Lists returns one for each machine of the plan, in order, and then for each machine that is gone and had work ahead.
func (c *Comparison) Lists() (lists []List) {
	agreed := c.agreedLists()
	for m, machine := range c.plan.Machines {
		lists = append(lists, List{machine.Name, append(c.entries(m, agreed[machine.Name]), c.departures(machine.Name, agreed[machine.Name])...)})
		delete(agreed, machine.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(agreed)) {
		lists = append(lists, List{name, c.departures(name, agreed[name])})
	}
	return lists
}

// agreedLists has, for each unit, the agreed rows that were to end after now or are not finished, in order of time.
func (c *Comparison) agreedLists() map[string][]*schedule.Row {
	lists := map[string][]*schedule.Row{}
	for i, row := range c.rows {
		op, exists := c.operationOf(row)
		if isOpen := exists && c.plan.Operations[op].State != plan.Finished; !isOpen && row.End <= c.now {
			continue
		}
		for _, unit := range unitsOf(&row) {
			lists[unit] = append(lists[unit], &c.rows[i])
		}
	}
	for _, list := range lists {
		slices.SortStableFunc(list, func(a, b *schedule.Row) int { return cmp.Compare(a.Start, b.Start) })
	}
	return lists
}

func unitsOf(row *schedule.Row) []string { return append(row.With.All(), row.Machine) }

func (c *Comparison) entries(m int, agreed []*schedule.Row) (entries []Entry) {
	machine := c.plan.Machines[m]
	followed := c.predecessors(agreed)
	const none = -1
	previous := none
	for _, op := range c.plan.Ahead(m) {
		operation := c.plan.Operations[op]
		entry := Entry{Kind: Same, Operation: op, Was: c.was[op]}
		queues := operation.State == plan.Planned && operation.End > operation.Start && !machine.Unlimited
		before := followed[entry.Was]
		followsTheSame := previous == none && before == nil || previous != none && before != nil && before == c.was[previous]
		switch {
		case entry.Was == nil:
			entry.Kind = New
		case !slices.Contains(unitsOf(entry.Was), machine.Name):
			entry.Kind = Arrived
		case queues && !followsTheSame:
			entry.Kind = Reordered
			entry.Followed = before
		case entry.Was.Start != operation.Start || entry.Was.End != operation.End:
			entry.Kind = Retimed
		}
		entries = append(entries, entry)
		if queues {
			previous = op
		}
	}
	return entries
}

// predecessors tells what each row of a list was to follow, among the work that has yet to start and takes time.
func (c *Comparison) predecessors(agreed []*schedule.Row) map[*schedule.Row]*schedule.Row {
	followed := map[*schedule.Row]*schedule.Row{}
	var previous *schedule.Row
	for _, row := range agreed {
		hasStarted := row.Start < c.now
		if op, exists := c.operationOf(*row); exists {
			hasStarted = c.plan.Operations[op].State != plan.Planned
		}
		if !hasStarted && row.End > row.Start {
			followed[row] = previous
			previous = row
		}
	}
	return followed
}

func (c *Comparison) departures(machine string, agreed []*schedule.Row) (entries []Entry) {
	isThisOne := func(unit int) bool { return c.plan.Machines[unit].Name == machine }
	for _, row := range agreed {
		switch op, exists := c.operationOf(*row); {
		case !exists:
			entries = append(entries, Entry{Kind: Cancelled, Was: row})
		case c.plan.Operations[op].State == plan.Finished:
			entries = append(entries, Entry{Kind: Done, Operation: op, Was: row})
		case !slices.ContainsFunc(c.plan.Operations[op].Units(), isThisOne):
			entries = append(entries, Entry{Kind: Moved, Operation: op, Was: row})
		}
	}
	return entries
}
