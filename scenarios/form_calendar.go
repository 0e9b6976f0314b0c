package scenarios

import (
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

type calendarForm struct {
	Hours    hoursForm    `json:"hours" yaml:"hours"`
	Closed   []string     `json:"closed,omitempty" yaml:"closed,omitempty"`
	Overtime []periodForm `json:"overtime,omitempty" yaml:"overtime,omitempty"`
}

// hoursForm holds the shifts of each day, or run of days such as "mon-fri".
type hoursForm map[string][]string

// dayNames begins with Monday, as a planner's week does.
var dayNames = [daysPerWeek]string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"}

// days returns the keys in the order of the week.
func (h hoursForm) days() (keys []string) {
	for _, day := range dayNames {
		for key := range h {
			if strings.HasPrefix(key, day) {
				keys = append(keys, key)
			}
		}
	}
	return keys
}

func (h hoursForm) MarshalYAML() (any, error) {
	mapping := &yaml.Node{Kind: yaml.MappingNode}
	for _, days := range h.days() {
		shifts := new(yaml.Node)
		if err := shifts.Encode(h[days]); err != nil {
			return nil, err
		}
		mapping.Content = append(mapping.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: days}, shifts)
	}
	return mapping, nil
}

func (w publicWriter) calendar(calendar schedule.Calendar) calendarForm {
	form := calendarForm{Hours: w.hours(calendar.Shifts)}
	for _, day := range calendar.Closed {
		form.Closed = append(form.Closed, w.Clock.Start.UTC().AddDate(0, 0, day).Format(time.DateOnly))
	}
	for _, overtime := range calendar.Overtime {
		form.Overtime = append(form.Overtime, periodForm{From: w.moment(overtime.From), To: w.moment(overtime.To)})
	}
	return form
}

func (w publicWriter) hours(shifts []schedule.Shift) hoursForm {
	var week [daysPerWeek][]string // like dayNames
	for _, shift := range shifts {
		day := (shift.Day - time.Monday + daysPerWeek) % daysPerWeek
		week[day] = append(week[day], w.timeOfDay(shift.From)+"-"+w.timeOfDay(shift.To))
	}
	hours := hoursForm{}
	for first := 0; first < daysPerWeek; {
		last := first
		for last+1 < daysPerWeek && slices.Equal(week[last+1], week[first]) {
			last++
		}
		days := dayNames[first]
		if last > first {
			days += "-" + dayNames[last]
		}
		if len(week[first]) > 0 {
			hours[days] = week[first]
		}
		first = last + 1
	}
	return hours
}

// timeOfDay writes a time since midnight as a clock shows it, and the coming midnight as 24:00.
func (w publicWriter) timeOfDay(t schedule.Time) string {
	sinceMidnight := time.Duration(w.Clock.Units(t) * float64(w.Clock.UnitLength())).Round(time.Second)
	if sinceMidnight == input.Day {
		return "24:00"
	}
	return strings.TrimSuffix(time.Time{}.Add(sinceMidnight).Format(time.TimeOnly), ":00")
}
