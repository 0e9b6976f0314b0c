package schedule

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// Group describes machines that are alike: Count of them, from the index First.
// A machine in no group is one of a kind, and always open.
//
// Alternatives, needs and transport refer to a group by its First, and mean any
// of its units. Downtime refers to one unit.
type Group struct {
	Name  string `json:"name"`
	First int    `json:"first"`
	Count int    `json:"count"`
	// Unlimited makes a group of one take any number of jobs at once.
	Unlimited   bool         `json:"unlimited,omitempty"`
	Calendar    string       `json:"calendar,omitempty"` // by name; empty for always open
	Changeovers []Changeover `json:"changeovers,omitempty"`
}

// Changeover is the working time that a unit needs between operations of two families.
type Changeover struct {
	From string `json:"from"`
	To   string `json:"to"`
	Time Time   `json:"time"`
}

// validateGroups returns the machines that are a group's second unit or a later one.
func (p *Problem) validateGroups() (laterUnits []bool, err error) {
	laterUnits = make([]bool, len(p.Machines))
	var end, allFamilies int
	for _, g := range p.Groups {
		if err := p.validateGroup(g, end); err != nil {
			return nil, fmt.Errorf("machine %q: %w", g.Name, err)
		}
		allFamilies += len(familiesOf(g))
		if allFamilies > MaxAllFamilies {
			return nil, fmt.Errorf("the changeovers of all machines together are past the limit of %d families", MaxAllFamilies)
		}
		end = g.First + g.Count
		for unit := g.First + 1; unit < end; unit++ {
			laterUnits[unit] = true
		}
	}
	return laterUnits, nil
}

func (p *Problem) validateGroup(g Group, previousEnd int) error {
	switch {
	case g.First < previousEnd || !p.hasMachine(g.First) || g.Count < 1 || g.Count > len(p.Machines)-g.First:
		return errors.New("its units are unknown, or not after those of the group before")
	case g.Unlimited && (g.Count > 1 || len(g.Changeovers) > 0):
		return errors.New("it is unlimited, so it can have neither units nor changeovers")
	case g.Calendar != "" && p.calendar(g.Calendar) < 0:
		return fmt.Errorf("its calendar %q is unknown", g.Calendar)
	case len(familiesOf(g)) > MaxFamilies:
		return fmt.Errorf("its changeovers are past the limit of %d families", MaxFamilies)
	}
	seen := map[Changeover]bool{}
	for _, c := range g.Changeovers {
		pair := Changeover{From: c.From, To: c.To}
		if err := errors.Join(CheckName(c.From), CheckName(c.To)); err != nil {
			return err
		}
		if seen[pair] || !inRange(c.Time) {
			return fmt.Errorf("its changeover from %q to %q is given twice, or out of range", c.From, c.To)
		}
		seen[pair] = true
	}
	return CheckName(g.Name)
}

// compileUnit returns the rules that each of the group's units has, given its working hours.
func (g Group) compileUnit(hours *timing.Hours) timing.Machine {
	return timing.Machine{Hours: hours, Unlimited: g.Unlimited}
}

// longestPreparation bounds the clock time that a unit needs to get ready for
// some work. [Shop.Horizon] counts on it.
func longestPreparation(unit timing.Machine, mode timing.Mode) (longest float64) {
	if mode.Changeover != nil {
		longest += unit.Hours.Elapse(slices.Max(mode.Changeover))
	}
	return longest
}

type changeoverTable struct {
	families map[string]int
	to       [][]timing.Time // by the next family, then the previous; nil where all are 0
}

func newChangeoverTable(g Group) changeoverTable {
	table := changeoverTable{families: familiesOf(g)}
	table.to = make([][]timing.Time, len(table.families)+1)
	for _, changeover := range g.Changeovers {
		from := table.families[changeover.From]
		to := table.families[changeover.To]
		if table.to[to] == nil {
			table.to[to] = make([]timing.Time, len(table.to))
		}
		table.to[to][from] = timing.Time(changeover.Time)
	}
	return table
}

// familiesOf numbers the families that a group's changeovers name, from 1.
func familiesOf(g Group) map[string]int {
	families := map[string]int{}
	for _, c := range g.Changeovers {
		for _, name := range []string{c.From, c.To} {
			if families[name] == 0 {
				families[name] = len(families) + 1
			}
		}
	}
	return families
}
