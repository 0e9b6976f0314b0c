package scenarios

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

type familyPair struct{ from, to string }

type draftChangeover struct {
	time input.Fraction
	line int
}

var changeoversForm = input.Form{
	Key:    "changeovers",
	Sheets: []string{"changeover", "changeover times", "setup matrix"},
	Columns: []input.Column{
		carried(machineColumn),
		{Name: "from", Aliases: append(ofFamily("from", "previous"), "previous", "before", cornerHeading, "family"), Kind: input.OfNames, Carried: true},
		{Name: "to", Aliases: append(ofFamily("to", "next"), "next", "after"), Kind: input.OfNames},
		{Name: "time", Aliases: append(timed("changeover", "setup"), "duration"), Kind: input.OfLengths},
	},
	Matrix:     &input.Matrix{Across: "to", Values: "time", Down: "from"},
	MayBeEmpty: true,
}

// ofFamily returns headings such as "from colour" for each side of a changeover.
func ofFamily(sides ...string) (headings []string) {
	for _, noun := range []string{"family", "setup group", "group", "colour", "color", "material", "product"} {
		for _, side := range sides {
			headings = append(headings, side+" "+noun, noun+" "+side)
		}
	}
	return headings
}

// readChangeovers reads a mapping from machine to family to the next family to time, or a table of those.
func (r *publicReader) readChangeovers(v input.Value) {
	if v.NamesTable() {
		r.readChangeoverTable(v.Table(changeoversForm))
		return
	}
	for _, table := range v.Pairs() {
		machine := r.machineWithChangeovers(table.Key)
		if machine == nil {
			continue
		}
		for _, from := range table.Value.Pairs() {
			for _, to := range from.Value.Pairs() {
				r.readChangeover(machine, from.Key, to.Key, to.Value)
			}
		}
	}
}

func (r *publicReader) readChangeoverTable(table *input.Table) {
	for row := range table.Rows() {
		if table.IsMatrix() && !row.Get("time").Present() {
			continue
		}
		for _, name := range row.Need("machine").Split(r.machineNames.Names) {
			if machine := r.machineWithChangeovers(name); machine != nil {
				r.readChangeover(machine, row.Need("from"), row.Need("to"), row.Need("time"))
			}
		}
		if r.families > schedule.MaxAllFamilies {
			return
		}
	}
}

// machineWithChangeovers returns nil if a mistake says why v names no such machine.
func (r *publicReader) machineWithChangeovers(v input.Value) *draftMachine {
	group, known := r.machineNames.findGroup(v)
	if !known {
		return nil
	}
	if group.Unlimited {
		v.Errorf("machine %q is unlimited, so no job follows another on it and it can have no changeovers", group.Name)
	}
	return r.machineAt(group.First)
}

func (r *publicReader) readChangeover(machine *draftMachine, from, to, time input.Value) {
	time = time.Called("changeover time")
	length := r.lengthOfLot(time)
	pair := familyPair{r.readFamily(machine, from), r.readFamily(machine, to)}
	if first, repeated := machine.changeovers[pair]; repeated && from.OK() && to.OK() {
		time.Errorf("the changeover of %q from %q to %q is given twice, first on line %d", machine.Name, pair.from, pair.to, first.line)
		return
	}
	if machine.changeovers == nil {
		machine.changeovers = map[familyPair]draftChangeover{}
	}
	machine.changeovers[pair] = draftChangeover{time: r.scale.Add(time, length), line: time.Line()}
}

// familyNamed returns the family that v names, in the spelling of the changeovers if they have it.
func (r *publicReader) familyNamed(v input.Value) string {
	if !r.familyNames.Has(v.Spelling()) {
		return v.Name(schedule.CheckName)
	}
	index, _ := r.familyNames.Find(v)
	return r.familyNames.List[index]
}

// readFamily reads a family that a machine's changeovers name.
func (r *publicReader) readFamily(machine *draftMachine, v input.Value) string {
	if !r.familyNames.Has(v.Spelling()) {
		r.familyNames.Add(v, schedule.CheckName)
	}
	name := r.familyNamed(v)
	if name == "" || machine.families[name].Present() {
		return name
	}
	if machine.families == nil {
		machine.families = map[string]input.Value{}
	}
	machine.families[name] = v
	r.families++
	if len(machine.families) == schedule.MaxFamilies+1 {
		v.Errorf("the changeovers of machine %q are past the limit of %d families", machine.Name, schedule.MaxFamilies)
	}
	if r.families == schedule.MaxAllFamilies+1 {
		v.Errorf("the changeovers of all machines together are past the limit of %d families", schedule.MaxAllFamilies)
	}
	return name
}

func (d *draft) sortedChangeovers(machine *draftMachine) (changeovers []schedule.Changeover) {
	for pair, c := range machine.changeovers {
		if time := d.ticks(c.time); time > 0 {
			changeovers = append(changeovers, schedule.Changeover{From: pair.from, To: pair.to, Time: time})
		}
	}
	slices.SortFunc(changeovers, compareChangeovers)
	return changeovers
}

func compareChangeovers(a, b schedule.Changeover) int {
	return cmp.Or(strings.Compare(a.From, b.From), strings.Compare(a.To, b.To))
}
