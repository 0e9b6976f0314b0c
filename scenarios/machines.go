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

// numberUnits sorts the machines, and gives each the index of its first unit.
func (r *publicReader) numberUnits() {
	slices.SortFunc(r.machines, func(a, b *draftMachine) int { return compareNames(a.Name, b.Name) })
	var groups []schedule.Group
	next := 0
	for _, machine := range r.machines {
		machine.First = next
		next += machine.Count
		groups = append(groups, machine.Group)
	}
	r.machineNames = newMachineNames(groups)
	for _, machine := range r.machines {
		if unit, taken := r.machineNames.units[machine.Name]; taken {
			machine.at.Errorf("machine %q has the name of a unit of the group %q; rename one of them", machine.Name, r.machineAt(unit).Name)
		}
		if err := schedule.CheckName(unitName(machine.Group, machine.Count-1)); err != nil {
			machine.at.Errorf("with its unit's number, %v", err)
		}
	}
}

// unitName returns the name of a group's unit, from 0.
func unitName(group schedule.Group, unit int) string {
	if group.Count == 1 {
		return group.Name
	}
	return group.Name + "-" + strconv.Itoa(unit+1)
}

// groupsOf returns a shop's machines as its file lists them, with a machine that is one of a kind as a group of one.
func groupsOf(shop *schedule.Shop) []schedule.Group {
	var groups []schedule.Group
	for m := range shop.Machines {
		if group := shop.GroupOf(m); group.First == m {
			groups = append(groups, group)
		}
	}
	return groups
}

// machineNames finds the machines that a file refers to.
type machineNames struct {
	*input.Names                  // of the groups
	groups       []schedule.Group // in the same order
	units        map[string]int   // the index of each unit of a group of several
}

func newMachineNames(groups []schedule.Group) machineNames {
	var names []string
	units := map[string]int{}
	for _, group := range groups {
		names = append(names, group.Name)
		for unit := 0; group.Count > 1 && unit < group.Count; unit++ {
			units[unitName(group, unit)] = group.First + unit
		}
	}
	return machineNames{input.NewNames("machine", names...), groups, units}
}

// findGroup returns the group that v names, or records why there is none.
func (n machineNames) findGroup(v input.Value) (schedule.Group, bool) {
	name := v.Spelling()
	if _, isUnit := n.units[name]; isUnit && !slices.Contains(n.List, name) {
		group := name[:strings.LastIndex(name, "-")]
		v.Errorf("%q is one unit of the group %q, and only downtime may name a unit; name the group, or list its machines one by one", name, group)
	}
	index, found := n.Find(v)
	if !found {
		return schedule.Group{}, false
	}
	return n.groups[index], true
}

// findUnits returns the one unit that v names, or all those of the group that it names.
func (n machineNames) findUnits(v input.Value) (first, count int) {
	name := v.Spelling()
	if dash := strings.LastIndex(name, "-"); dash >= 0 && !n.Has(name) {
		if index, known := n.LookUp(name[:dash]); known {
			name = n.List[index] + name[dash:] // in the group's own letter case
		}
	}
	if unit, isUnit := n.units[name]; isUnit {
		return unit, 1
	}
	group, _ := n.findGroup(v)
	return group.First, group.Count
}
