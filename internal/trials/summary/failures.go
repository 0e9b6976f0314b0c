package summary

import (
	"fmt"
	"slices"

	"github.com/parley/parley/internal/report/page"
)

// failures has a line for each mechanism with runs that found no feasible schedule.
func (s *Summary) failures() page.Table {
	table := NewTable("Runs that found no feasible schedule within the parties' limits. They have no welfare and no front, so those means leave them out.", "Mechanism", "Runs", "The first")
	table.Columns[2].Number = false
	for _, mechanism := range s.mechanisms {
		runs := slices.DeleteFunc(slices.Clone(s.rows), func(row Row) bool { return row.Mechanism != mechanism })
		all := len(runs)
		if failed := slices.DeleteFunc(runs, func(row Row) bool { return row.Infeasible == "" }); len(failed) > 0 {
			table.Rows = append(table.Rows, []page.Cell{
				{Text: mechanism}, {Text: fmt.Sprintf("%d of %d", len(failed), all), Tone: page.Bad}, {Text: failed[0].Name + ": " + failed[0].Infeasible},
			})
		}
	}
	return table
}
