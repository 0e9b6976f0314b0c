package scenarios

import (
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// unlimited is the count of a machine that takes any number of jobs at once.
const unlimited = "unlimited"

// unlimitedWords are what a table may say for that.
var unlimitedWords = []string{unlimited, "infinite", "inf", "∞"}

func isUnlimited(text string) bool { return slices.Contains(unlimitedWords, strings.ToLower(text)) }

// draftMachine is a machine that is one of a kind, or a group.
type draftMachine struct {
	schedule.Group
	at          input.Value
	changeovers map[familyPair]draftChangeover
	families    map[string]input.Value // where the changeovers first name each
}

// group returns a machine with its times in ticks.
func (d *draft) group(machine *draftMachine) schedule.Group {
	group := machine.Group
	group.Changeovers = d.sortedChangeovers(machine)
	return group
}

func (r *publicReader) machinesForm() input.Form {
	calendar := input.Column{Name: "calendar", Aliases: append(identified("calendar"), "shift pattern"), Kind: input.OfLists, Optional: true}
	if r.hasCalendars {
		calendar.Guesses = []string{"shift", "shifts"}
	} else {
		calendar.Unread = "the shop has no calendars"
	}
	count := input.Column{
		Name: "count", Optional: true, Fits: holdsCounts,
		Aliases: []string{"number of machines", "no of machines", "machine count", "number of units", "units", "parallel", "anzahl"},
		Guesses: []string{"capacity", "quantity", "qty"},
	}
	otherName := input.Column{
		Name: "other_name", Kind: input.OfLabels, Optional: true,
		Aliases: []string{"machine id", "machine no", "machine code", "work center id", "work center no", "work center code", "resource id", "code", "id", "no", "name"},
	}
	return input.Form{
		Key:     "machines",
		Sheets:  []string{"machine", "work centers", "work centres", "resources"},
		Columns: []input.Column{alsoHeaded(machineColumn, "code", "name", "id"), count, calendar, otherName},
	}
}

// holdsCounts keeps a capacity in hours or per cent from being taken for a number of machines.
func holdsCounts(s input.Sample) bool {
	const mostGuessed = 23 // 24, 40 and 100 are more likely hours of a day or a week, or per cent
	isCount := func(cell string) bool {
		n, err := strconv.Atoi(cell)
		return isUnlimited(cell) || err == nil && (!s.Guessed || n <= mostGuessed)
	}
	return s.Exact || slices.ContainsFunc(s.Cells, isUnlimited) || (s.Note == "" || !s.Guessed) && all(s.Cells, isCount)
}

// readMachines reads the list or the table of machines. Those that name no calendar get the usual one.
func (r *publicReader) readMachines(entries []entry, usualCalendar string) {
	listed := input.NewNames("machine")
	units := 0
	for _, entry := range entries {
		machine := r.readMachine(entry, listed, usualCalendar)
		units += machine.Count
		if units > schedule.MaxMachines {
			entry.name.AlsoErrorf("the shop is past the limit of %d machines, counting each unit of a group", schedule.MaxMachines)
			r.machines = nil // so that no operation is told that its machine is unknown
			break
		}
		if machine.Name != "" {
			r.machines = append(r.machines, machine)
		}
	}
	r.numberUnits()
	for _, entry := range entries {
		r.machineNames.AlsoCall(entry.name.Spelling(), entry.Get("other_name").Spelling())
	}
}

func (r *publicReader) machineEntries(v input.Value) []entry {
	var entries []entry
	if v.IsScalar() {
		for row := range v.Table(r.machinesForm()).Rows() {
			entries = append(entries, entry{row.Need("machine"), row})
		}
		return entries
	}
	for _, item := range v.NonEmptyList() {
		if !item.IsMapping() {
			entries = append(entries, entry{name: item})
			continue
		}
		r.version2 = true
		fields := item.Fields("name", "count", "calendar")
		entries = append(entries, entry{fields.Need("name"), fields})
	}
	return entries
}

func (r *publicReader) readMachine(e entry, listed *input.Names, usualCalendar string) *draftMachine {
	machine := r.newMachine(listed.Add(e.name, schedule.CheckName), e.name, usualCalendar)
	if calendar := r.rule(e.Fields, "calendar"); calendar.Present() {
		machine.Calendar = r.readCalendarName(calendar)
	} else if e.InTable() && r.hasCalendars && machine.Calendar == "" {
		e.name.WarnOncef(`machine %q has no calendar, so it never closes; give it one, or %q if that is meant`, machine.Name, always)
	}
	if count := r.rule(e.Fields, "count"); isUnlimited(count.Text()) {
		machine.Unlimited = true
	} else if count.Present() {
		machine.Count = readCount(count)
	}
	r.version2 = r.version2 || machine.Count > 1 || machine.Unlimited
	return machine
}

// newMachine returns one of a kind, with the hours that a table of calendars gives it by name, or else the usual ones.
func (r *publicReader) newMachine(name string, at input.Value, usualCalendar string) *draftMachine {
	machine := &draftMachine{Group: schedule.Group{Name: name, Count: 1, Calendar: usualCalendar}, at: at}
	if index, found := r.calendarNames.LookUp(name); found && index > 0 && r.calendarsAreByMachine {
		machine.Calendar = r.calendarNames.List[index]
	}
	return machine
}

func readCount(v input.Value) int {
	if !v.IsNumber() {
		v.Errorf("count must be a whole number or %q, not %s", unlimited, input.Quote(v.Text()))
	}
	if v.Number() > schedule.MaxMachines {
		v.Errorf("count %s is past the limit of %d machines; write %q for one that takes any number of jobs", v.Text(), schedule.MaxMachines, unlimited)
	}
	count := v.Int()
	if count < 1 {
		v.Errorf("count must be 1 or more, but is %d", count)
	}
	if !v.OK() {
		return 1
	}
	return count
}
