package schedule

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Row is a [Slot] as people and files see it: with names, and with times in
// the scenario's unit. Operation counts from 1 within its job.
type Row struct {
	Job       string  `json:"job"`
	Operation int     `json:"operation"`
	Machine   string  `json:"machine"`
	Start     float64 `json:"start"`
	End       float64 `json:"end"`
	// With names the units that the operation holds besides its machine.
	With Names `json:"with,omitempty"`
}

// Names is a list of machines' names, in a form that keeps a [Row] comparable. In JSON it is a list.
type Names string

// nameSeparator can be part of no name.
const nameSeparator = "\n"

// NamesOf lists names that pass [CheckName].
func NamesOf(names ...string) Names { return Names(strings.Join(names, nameSeparator)) }

// All returns the names.
func (n Names) All() []string {
	if n == "" {
		return nil
	}
	return strings.Split(string(n), nameSeparator)
}

// MarshalJSON writes a list.
func (n Names) MarshalJSON() ([]byte, error) { return json.Marshal(n.All()) }

// UnmarshalJSON reads a list.
func (n *Names) UnmarshalJSON(data []byte) error {
	var names []string
	if err := json.Unmarshal(data, &names); err != nil {
		return fmt.Errorf(`"with" must be a list of names, not %.60s`, data)
	}
	for _, name := range names {
		if err := CheckName(name); err != nil {
			return fmt.Errorf(`in "with", %w`, err)
		}
	}
	*n = NamesOf(names...)
	return nil
}

// Rows writes a schedule out, by operation number.
func (s *Shop) Rows(plan Schedule) []Row {
	rows := make([]Row, len(plan))
	for op, slot := range plan {
		job := s.JobOf(op)
		var with []string
		for _, unit := range slot.With.All() {
			with = append(with, s.Machines[unit])
		}
		rows[op] = Row{
			Job:       s.Jobs[job].Name,
			Operation: s.numberOf(op),
			Machine:   s.Machines[slot.Machine],
			Start:     s.Clock.Units(slot.Start),
			End:       s.Clock.Units(slot.End),
			With:      NamesOf(with...),
		}
	}
	return rows
}

// FromRows reads a schedule back from rows in any order. It fails unless they
// hold each operation once and pass [Shop.Check].
func (s *Shop) FromRows(rows []Row) (Schedule, error) {
	plan, seen, err := s.slotsOf(rows)
	if err != nil {
		return nil, err
	}
	if op := slices.Index(seen, false); op >= 0 {
		return nil, fmt.Errorf("%s is missing from the schedule", s.describe(op))
	}
	if err := s.Check(plan); err != nil {
		return nil, err
	}
	return plan, nil
}

// slotsOf reads rows that hold some operations once, and tells which.
func (s *Shop) slotsOf(rows []Row) (plan Schedule, seen []bool, err error) {
	jobs := make(map[string]int, len(s.Jobs))
	for j, job := range s.Jobs {
		jobs[job.Name] = j
	}
	machines := make(map[string]int, len(s.Machines))
	for m, name := range s.Machines {
		machines[name] = m
	}
	plan = make(Schedule, len(s.operations))
	seen = make([]bool, len(s.operations))
	for i, row := range rows {
		job, isKnown := jobs[row.Job]
		if !isKnown || row.Operation < 1 || row.Operation > len(s.Jobs[job].Operations) {
			return nil, nil, fmt.Errorf("row %d: the shop has no operation %d of job %q", i+1, row.Operation, row.Job)
		}
		op := s.first[job] + row.Operation - 1
		if seen[op] {
			return nil, nil, fmt.Errorf("row %d: %s is listed twice", i+1, s.describe(op))
		}
		seen[op] = true
		if plan[op], err = s.slotOf(op, row, machines); err != nil {
			return nil, nil, fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	return plan, seen, nil
}

func (s *Shop) slotOf(op int, row Row, machines map[string]int) (Slot, error) {
	var units []int
	for _, name := range append([]string{row.Machine}, row.With.All()...) {
		unit, isKnown := machines[name]
		if !isKnown {
			return Slot{}, fmt.Errorf("the shop has no machine %q", name)
		}
		units = append(units, unit)
	}
	start, startExact := s.Clock.Ticks(row.Start)
	end, endExact := s.Clock.Ticks(row.End)
	if !startExact || !endExact {
		return Slot{}, fmt.Errorf("%s runs from %v to %v, but the shop's times are multiples of %v", s.describe(op), row.Start, row.End, s.Clock.Units(1))
	}
	return Slot{Machine: units[0], Start: start, End: end, With: s.inOrderOfNeeds(op, units[1:])}, nil
}

// inOrderOfNeeds lets a row list its units in any order. Those that fit no need come last, for Check to find.
func (s *Shop) inOrderOfNeeds(op int, units []int) Units {
	job := s.JobOf(op)
	var ordered []int
	for _, need := range s.Jobs[job].Step(op - s.first[job]).Needs {
		if at := slices.IndexFunc(units, func(unit int) bool { return s.GroupOf(unit).First == need }); at >= 0 {
			ordered = append(ordered, units[at])
			units = slices.Delete(units, at, at+1)
		}
	}
	return UnitsOf(append(ordered, units...)...)
}
