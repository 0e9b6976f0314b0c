package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// readChangeovers reads a mapping from machine to family to the next family to time.
func (r *publicReader) readChangeovers(v input.Value) {
	for _, table := range v.Pairs() {
		group, known := r.machineNames.findGroup(table.Key)
		if !known {
			continue
		}
		if group.Unlimited {
			table.Key.Errorf("machine %q is unlimited, so no job follows another on it and it can have no changeovers", group.Name)
		}
		machine := r.machineAt(group.First)
		for _, from := range table.Value.Pairs() {
			for _, to := range from.Value.Pairs() {
				r.readChangeover(machine, from.Key, to.Key, to.Value.Called("changeover time"))
			}
		}
	}
}

func (r *publicReader) readChangeover(machine *draftMachine, from, to, time input.Value) {
	machine.changeovers = append(machine.changeovers, draftChangeover{
		from: r.readFamily(machine, from),
		to:   r.readFamily(machine, to),
		time: r.scale.Read(time),
	})
}

// readFamily reads a family that a machine's changeovers name.
func (r *publicReader) readFamily(machine *draftMachine, v input.Value) string {
	name := v.Name(schedule.CheckName)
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
