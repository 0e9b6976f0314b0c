package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/report/change"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/schedule"
)

const (
	// mostOpenRows is about two screens. Longer lists start closed, so that every machine is in view.
	mostOpenRows = 30
	// leastListRows is how much of its list a machine shows, however many share the page's [mostJobRows].
	leastListRows = 20
)

// listedKinds has the words for each change: in one machine's count, and in that of the whole shop.
// The shop's leaves out a move, which is an arrival elsewhere.
var listedKinds = []struct {
	kind         change.Kind
	count, total string
}{
	{change.New, "new", "New"},
	{change.Arrived, "moved here", "On another machine"},
	{change.Reordered, "resequenced", "Resequenced"},
	{change.Retimed, "at another time", "Only at another time"},
	{change.Moved, "moved away", ""},
	{change.Done, "done early", "Done early"},
	{change.Cancelled, "cancelled", "Cancelled"},
}

// listsSection shows the shop each machine's work from now on, if that has changed on any.
func (o outcome) listsSection() page.Section {
	changed := o.changedLists()
	if len(changed) == 0 {
		return page.Section{}
	}
	rows := 0
	for _, l := range changed {
		rows += len(l.Entries)
	}
	var folders page.Folders
	for _, l := range o.lists {
		folder := page.Folder{Title: l.Machine, Text: listChanges(l), Note: o.running(l), Table: o.listTable(l)}
		folder.Open = l.HasChanged() && rows <= mostOpenRows
		if !l.HasChanged() {
			folder.Tone = page.Quiet
		}
		folders = append(folders, folder)
	}
	return page.Section{
		ID: "changes", Title: "What changed", Blocks: []page.Block{folders},
		Text: "Each machine's list from " + o.time.Moment(*o.plan.Now) + " on. Click a machine to open or close its list.",
	}
}

// listChanges sums a list up, as in "1 new, 3 at another time".
func listChanges(l change.List) string {
	if len(l.Entries) == 0 {
		return "no work"
	}
	var phrases []string
	for _, kind := range listedKinds {
		if count := l.Count(kind.kind); count > 0 {
			phrases = append(phrases, whole(count)+" "+kind.count)
		}
	}
	return cmp.Or(strings.Join(phrases, ", "), "unchanged")
}

func (o outcome) isRunning(entry change.Entry) bool {
	return !entry.HasLeft() && o.plan.Operations[entry.Operation].State == plan.Running
}

// running says what a machine is at, if anything.
func (o outcome) running(l change.List) string {
	var jobs []string
	var until float64
	for _, entry := range l.Entries {
		if o.isRunning(entry) {
			op := o.plan.Operations[entry.Operation]
			jobs = append(jobs, o.plan.Jobs[op.Job].Name)
			until = max(until, op.End)
		}
	}
	if len(jobs) == 0 {
		return ""
	}
	return "Running " + list(jobs) + " until " + o.time.Moment(until)
}

func (o outcome) listTable(l change.List) page.Table {
	table := page.Table{
		Stacked: true,
		Columns: []page.Column{{Title: "Job"}, {Title: "Change"}, {Title: "Start", Number: true}, {Title: "End", Number: true}, {Title: "Was to start", Number: true}},
	}
	shown := l.Entries
	if most := max(leastListRows, mostJobRows/len(o.lists)); len(shown) > most {
		shown = shown[:most]
		table.Caption = "The first " + outOf(most, len(l.Entries)) + " entries." + o.either(" "+WorkbookFile+" has them all.", "")
	}
	for _, entry := range shown {
		table.Rows = append(table.Rows, o.listRow(entry))
	}
	return table
}

func (o outcome) listRow(entry change.Entry) []page.Cell {
	job, _ := o.identify(entry)
	name := page.Cell{Text: job, Note: "operation " + o.stepOf(entry)}
	what := page.Cell{Text: o.entryText(entry), Tone: entryTone(entry)}
	var start, end, was page.Cell
	if !entry.HasLeft() {
		op := o.plan.Operations[entry.Operation]
		start.Text = o.time.Moment(op.Start)
		end.Text = o.time.Moment(op.End)
	}
	if entry.Was != nil && start.Text != o.time.Moment(entry.Was.Start) {
		was = page.Cell{Text: o.time.Moment(entry.Was.Start), Tone: page.Quiet}
	}
	if o.isRunning(entry) {
		name.Note += ", " + o.stateText(entry.Operation)
	}
	return []page.Cell{name, what, start, end, was}
}

func entryTone(entry change.Entry) page.Tone {
	switch entry.Kind {
	case change.Same:
		return page.Quiet
	case change.Retimed:
		return ""
	}
	return page.Warn
}

// identify returns an entry's job, and its place there from 1.
func (o outcome) identify(entry change.Entry) (job string, step int) {
	if entry.Kind == change.Cancelled {
		return entry.Was.Job, entry.Was.Operation
	}
	op := o.plan.Operations[entry.Operation]
	return o.plan.Jobs[op.Job].Name, op.Step
}

// stepOf returns the planner's number for an entry's operation, if there is one, and else its place.
func (o outcome) stepOf(entry change.Entry) string {
	_, step := o.identify(entry)
	if entry.Kind == change.Cancelled {
		return strconv.Itoa(step)
	}
	return cmp.Or(o.plan.Operations[entry.Operation].Number, strconv.Itoa(step))
}

// entryText says what has happened to an entry of a machine's list.
func (o outcome) entryText(entry change.Entry) string {
	switch entry.Kind {
	case change.New:
		return "new"
	case change.Arrived:
		return "moved here" + otherUnits(" from ", agreedUnits(entry.Was), o.plannedUnits(entry))
	case change.Reordered:
		if entry.Followed == nil {
			return "was next to start"
		}
		return "was after " + entry.Followed.Job
	case change.Retimed:
		return o.retiming(entry)
	case change.Moved:
		return "moved away" + otherUnits(" to ", o.plannedUnits(entry), agreedUnits(entry.Was))
	case change.Done:
		return "done early"
	case change.Cancelled:
		return "cancelled"
	}
	return "unchanged"
}

func (o outcome) retiming(entry change.Entry) string {
	op := o.plan.Operations[entry.Operation]
	start := scale.Difference(op.Start, entry.Was.Start)
	end := scale.Difference(op.End, entry.Was.End)
	switch {
	case start != 0 && op.State == plan.Planned:
		return o.laterOrEarlier(start)
	case end != 0:
		return "ends " + o.laterOrEarlier(end)
	}
	return "started " + o.laterOrEarlier(start)
}

func agreedUnits(row *schedule.Row) []string { return append([]string{row.Machine}, row.With.All()...) }

func (o outcome) plannedUnits(entry change.Entry) (names []string) {
	for _, unit := range o.plan.Operations[entry.Operation].Units() {
		names = append(names, o.plan.Machines[unit].Name)
	}
	return names
}

// otherUnits names those of some units that are not among others, after a word. An operation whose needs have changed may have none.
func otherUnits(word string, units, others []string) string {
	units = slices.DeleteFunc(units, func(unit string) bool { return slices.Contains(others, unit) })
	if len(units) == 0 {
		return ""
	}
	return word + list(units)
}

// stateText adds the work that remains of a running operation, which only a result tells.
func (o outcome) stateText(operation int) string {
	op := o.plan.Operations[operation]
	if op.State == plan.Running && o.Result.Renegotiation != nil {
		for _, running := range o.Result.Running {
			if running.Job == o.plan.Jobs[op.Job].Name && running.Operation == op.Step && running.Remaining > 0 {
				return "running, " + o.time.Work(running.Remaining) + " left"
			}
		}
	}
	return op.State.String()
}
