// Package study runs an experiment: it lays out a grid of runs, has workers do
// those that its folder lacks, and keeps their results.
package study

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/trial"
)

// Spec describes a grid. Zero values mean the defaults of docs/experiments.md.
type Spec struct {
	Shops []Group
	// Instances is a folder of benchmark files, which take the place of drawn shops.
	Instances string
	// Scenarios are folders of ready scenarios, to run besides.
	Scenarios []string
	// Sample is the most scenarios to take from each group.
	Sample     int
	Mechanisms []string
	// Customers lists behaviours to run besides the truthful one.
	Customers []customer.Behaviour
	Seeds     int
	Effort    float64
}

// Group is a row of the paper's table 1: some shops, each with every number of consumers.
type Group struct {
	// Jobs is 0 for a group of all the files in [Spec.Instances].
	Jobs int
	// Machines has the sizes that the shops take in turn.
	Machines []int
	// Real draws shops of version 2, whose machines follow from their jobs, so Machines is empty.
	Real      bool
	Consumers []int
	Count     int // of shops; by default one for each entry of Machines, or one real shop
}

// Limits on a grid.
const (
	maxRuns   = 1_000_000
	maxEffort = 100
)

// Preset returns the grid called name.
func Preset(name string) (Spec, error) {
	switch name {
	case "paper":
		return Spec{Seeds: 5, Shops: []Group{
			{Jobs: 10, Machines: []int{5, 10}, Consumers: span(2, 3), Count: 30},
			{Jobs: 15, Machines: []int{5, 10, 15}, Consumers: span(2, 5), Count: 8},
			{Jobs: 20, Machines: []int{5, 10, 15, 20}, Consumers: span(2, 6), Count: 36},
			{Jobs: 30, Machines: []int{10, 15, 20}, Consumers: span(2, 10), Count: 14},
			{Jobs: 40, Machines: []int{15, 20}, Consumers: span(2, 13), Count: 8},
			{Jobs: 50, Machines: []int{10, 15, 20}, Consumers: span(2, 16), Count: 16},
		}}, nil
	case "quick":
		return Spec{Shops: []Group{
			{Jobs: 10, Machines: []int{5, 10}, Consumers: span(2, 3), Count: 3},
			{Jobs: 15, Machines: []int{5, 10}, Consumers: span(4, 5), Count: 3},
			{Jobs: 20, Machines: []int{5, 10}, Consumers: []int{7, 9}, Count: 3},
		}}, nil
	}
	return Spec{}, fmt.Errorf("a preset is paper or quick, not %s", input.Quote(name))
}

// ParseNumbers reads a whole number from 1 up, or a range of them such as 2-16.
func ParseNumbers(text string) ([]int, error) {
	const most = 9999
	first, last, isRange := strings.Cut(text, "-")
	if !isRange {
		last = first
	}
	from, badFrom := strconv.Atoi(strings.TrimSpace(first))
	to, badTo := strconv.Atoi(strings.TrimSpace(last))
	if badFrom != nil || badTo != nil || from < 1 || to < from || to > most {
		return nil, fmt.Errorf("%s should be a number from 1 to %d, or a range such as 2-16", input.Quote(text), most)
	}
	return span(from, to), nil
}

func span(from, to int) (numbers []int) {
	for n := from; n <= to; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}

// CheckEffort returns why effort cannot scale the mechanisms' rounds, or nil if it can.
func CheckEffort(effort float64) error {
	if !(effort > 0 && effort <= maxEffort) {
		return fmt.Errorf("the effort is above 0 and at most %d, not %v", maxEffort, effort)
	}
	return nil
}

// mechanismName is safe as a folder's name and in a spreadsheet.
var mechanismName = regexp.MustCompile(`^[a-z][a-z0-9_-]{0,39}$`)

// names returns the mechanisms' names, or why they cannot tell them apart.
func names(mechanisms []trial.Mechanism) ([]string, error) {
	var names []string
	for _, m := range mechanisms {
		switch {
		case !mechanismName.MatchString(m.Name):
			return nil, fmt.Errorf("a mechanism's name is a small letter, then up to 39 of those, digits, - and _; not %s", input.Quote(m.Name))
		case slices.Contains(names, m.Name):
			return nil, fmt.Errorf("two mechanisms are called %q", m.Name)
		}
		names = append(names, m.Name)
	}
	return names, nil
}

func checkMechanism(name string, known []string) error {
	if !slices.Contains(known, name) {
		return fmt.Errorf("a mechanism is one of %q, not %s%s", known, input.Quote(name), input.DidYouMean(name, known))
	}
	return nil
}

// settings returns what is to be run on each scenario.
func (s Spec) settings(known []string) ([]trial.Setting, error) {
	mechanisms := distinct(s.Mechanisms)
	if len(mechanisms) == 0 {
		mechanisms = known
	}
	customers := distinct(append([]customer.Behaviour{{Kind: customer.Truthful}}, s.Customers...))
	seeds := cmp.Or(s.Seeds, 1)
	if seeds > maxRuns/len(mechanisms)/len(customers) {
		return nil, errTooLarge
	}
	var settings []trial.Setting
	for _, name := range mechanisms {
		if err := checkMechanism(name, known); err != nil {
			return nil, err
		}
		for _, behaviour := range customers {
			for seed := range uint64(seeds) {
				settings = append(settings, trial.Setting{Mechanism: name, Customer: behaviour, Seed: seed + 1, Effort: cmp.Or(s.Effort, 1)})
			}
		}
	}
	return settings, nil
}

var errTooLarge = errors.New("the grid is past the limit of a million runs")

func distinct[T comparable](items []T) (kept []T) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}
