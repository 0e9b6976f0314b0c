package scenarios

import (
	"encoding/json"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// The forms are the three files as Parley writes and prints them: with names,
// and with every length of time a number in the scenario's unit.

// number is written to YAML with no exponent, since YAML 1.1 takes 1e+06 for text.
type number float64

func (n number) String() string { return strconv.FormatFloat(float64(n), 'f', -1, 64) }

func (n number) MarshalYAML() (any, error) {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: n.String()}, nil
}

// moment is a point in time. In JSON it is a number, and in YAML its date if it has one.
type moment struct {
	units number
	date  string
}

// momentIn gives a time its date, if the shop is of version 2 and the date reads back as exactly that time.
func momentIn(shop *schedule.Shop, units float64) *moment {
	const firstYear, lastYear = 1900, 9999 // of the dates that are read
	m := &moment{units: number(units)}
	date, hasDates := shop.Clock.Date(units)
	if hasDates && shop.Version == 2 && date.Year() >= firstYear && date.Year() <= lastYear && unitsUntil(shop.Clock, date) == units {
		m.date = input.FormatDate(date)
	}
	return m
}

func (m moment) MarshalJSON() ([]byte, error) { return json.Marshal(m.units) }

func (m moment) MarshalYAML() (any, error) {
	if m.date != "" {
		return m.date, nil
	}
	return m.units.MarshalYAML()
}

// shorthand is a part of a file that has a name alone for its short form.
type shorthand[Long any] struct {
	name string
	long *Long // nil if the name says it all
}

func (s shorthand[Long]) MarshalJSON() ([]byte, error) {
	if s.long == nil {
		return json.Marshal(s.name)
	}
	return json.Marshal(s.long)
}

func (s shorthand[Long]) MarshalYAML() (any, error) {
	if s.long == nil {
		return s.name, nil
	}
	return s.long, nil
}

// timeTable holds a time for each pair of names: from one machine or family to the next.
type timeTable map[string]map[string]number

func (t timeTable) set(from, to string, time number) {
	if t[from] == nil {
		t[from] = map[string]number{}
	}
	t[from][to] = time
}
