package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// jobNames decides whether names that differ only in letter case are one job.
type jobNames struct {
	spellings input.Spellings
	apart     map[string]bool // by the name's fold
}

// newJobNames keeps such names apart if their rows could not be those of one job.
func newJobNames(table *input.Table) jobNames {
	n := jobNames{spellings: input.Spellings{}, apart: map[string]bool{}}
	anyVaries := false
	for cell := range table.Cells("job") {
		name := cell.Spelling()
		n.spellings.Add(name)
		anyVaries = anyVaries || n.spellings.Varies(name)
	}
	if !anyVaries {
		return n
	}
	type step struct {
		job    string
		number stepNumber
	}
	owners := map[step]string{}
	consumers := map[string]string{}
	for row := range table.Rows() {
		name := row.Get("job").Spelling()
		folded := input.Fold(name)
		if consumer := input.Fold(row.Get("consumer").Spelling()); consumer != "" {
			n.apart[folded] = n.apart[folded] || consumers[folded] != "" && consumers[folded] != consumer
			consumers[folded] = consumer
		}
		if number := row.Get("operation"); number.Present() || table.IsWide() {
			key := step{folded, readStepNumber(number)}
			n.apart[folded] = n.apart[folded] || owners[key] != "" && owners[key] != name
			owners[key] = name
		}
	}
	return n
}

func (n jobNames) of(cell input.Value) string {
	name := cell.Name(schedule.CheckName)
	if !n.spellings.Varies(name) {
		return name
	}
	usual := n.spellings.Usual(name)
	switch {
	case name == usual:
	case n.apart[input.Fold(name)]:
		cell.WarnOncef("%q and %q are read as two jobs, since they share an operation number or differ in consumer", name, usual)
		return name
	default:
		cell.WarnOfSpelling("job", usual)
	}
	return usual
}
