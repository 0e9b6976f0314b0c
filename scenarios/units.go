package scenarios

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/parley/parley/schedule"
)

// A file lists groups, and a problem lists their units. This file goes from one to the other.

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

// addGroup gives a problem the group's units, and the group itself if it has anything to say.
func addGroup(p *schedule.Problem, group schedule.Group) {
	group.First = len(p.Machines)
	for unit := range group.Count {
		p.Machines = append(p.Machines, unitName(group, unit))
	}
	if !isPlain(group) {
		p.Groups = append(p.Groups, group)
	}
}

// isPlain reports whether a group is one machine of which there is only the name
// to say. It compares all fields, so that a new rule cannot be dropped.
func isPlain(group schedule.Group) bool {
	if len(group.Changeovers) == 0 {
		group.Changeovers = nil
	}
	return reflect.DeepEqual(group, schedule.Group{Name: group.Name, First: group.First, Count: 1})
}
