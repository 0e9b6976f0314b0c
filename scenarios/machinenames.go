package scenarios

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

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
