package scenarios

import (
	"encoding/json"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

type publicForm struct {
	Version     int                      `json:"version" yaml:"version"`
	Start       string                   `json:"start,omitempty" yaml:"start,omitempty"`
	Unit        string                   `json:"unit,omitempty" yaml:"unit,omitempty"`
	Calendars   map[string]calendarForm  `json:"calendars,omitempty" yaml:"calendars,omitempty"`
	Machines    []shorthand[machineForm] `json:"machines" yaml:"machines"`
	Changeovers map[string]timeTable     `json:"changeovers,omitempty" yaml:"changeovers,omitempty"`
	Jobs        []jobForm                `json:"jobs" yaml:"jobs"`
	Transport   timeTable                `json:"transport,omitempty" yaml:"transport,omitempty"`
	Downtime    []periodForm             `json:"downtime,omitempty" yaml:"downtime,omitempty"`
	Shares      map[string]number        `json:"shares,omitempty" yaml:"shares,omitempty"`
}

type machineForm struct {
	Name     string    `json:"name" yaml:"name"`
	Count    countForm `json:"count,omitempty" yaml:"count,omitempty"`
	Calendar string    `json:"calendar,omitempty" yaml:"calendar,omitempty"`
}

// countForm is a number of units, or unlimitedCount.
type countForm int

const unlimitedCount countForm = -1

func (c countForm) MarshalYAML() (any, error) {
	if c == unlimitedCount {
		return unlimited, nil
	}
	return int(c), nil
}

func (c countForm) MarshalJSON() ([]byte, error) {
	written, _ := c.MarshalYAML()
	return json.Marshal(written)
}

type jobForm struct {
	Name       string          `json:"name" yaml:"name"`
	Consumer   string          `json:"consumer" yaml:"consumer"`
	Quantity   number          `json:"quantity,omitempty" yaml:"quantity,omitempty"`
	Release    *moment         `json:"release,omitempty" yaml:"release,omitempty"`
	Deadline   *moment         `json:"deadline,omitempty" yaml:"deadline,omitempty"`
	After      []string        `json:"after,omitempty" yaml:"after,omitempty"`
	Operations []operationForm `json:"operations" yaml:"operations"`
}

type operationForm struct {
	Machine      string          `json:"machine,omitempty" yaml:"machine,omitempty"`
	Duration     *number         `json:"duration,omitempty" yaml:"duration,omitempty"` // the whole work
	Alternatives []operationForm `json:"alternatives,omitempty" yaml:"alternatives,omitempty,flow"`
	Needs        []string        `json:"needs,omitempty" yaml:"needs,omitempty"`
	Runs         schedule.Runs   `json:"runs,omitempty" yaml:"runs,omitempty"`
	Family       string          `json:"family,omitempty" yaml:"family,omitempty"`
	Wait         number          `json:"wait,omitempty" yaml:"wait,omitempty"`
}

// periodForm is downtime, or overtime, which has no machine.
type periodForm struct {
	Machine string  `json:"machine,omitempty" yaml:"machine,omitempty"`
	From    *moment `json:"from" yaml:"from"`
	To      *moment `json:"to" yaml:"to"`
}

// publicWriter turns a shop into its form.
type publicWriter struct{ *schedule.Shop }

func formOfPublic(shop *schedule.Shop) *publicForm {
	w := publicWriter{shop}
	form := &publicForm{
		Version:     max(1, shop.Version),
		Unit:        shop.Clock.Unit,
		Calendars:   map[string]calendarForm{},
		Changeovers: map[string]timeTable{},
		Transport:   timeTable{},
		Shares:      formOfShares(shop),
	}
	if !shop.Clock.Start.IsZero() {
		form.Start = input.FormatDate(shop.Clock.Start)
	}
	for _, calendar := range shop.Calendars {
		form.Calendars[calendar.Name] = w.calendar(calendar)
	}
	for _, group := range groupsOf(shop) {
		form.Machines = append(form.Machines, w.machine(group))
		if len(group.Changeovers) > 0 {
			form.Changeovers[group.Name] = w.changeovers(group)
		}
	}
	for _, job := range shop.Jobs {
		form.Jobs = append(form.Jobs, w.job(job))
	}
	for _, trip := range shop.Transport {
		form.Transport.set(w.groupName(trip.From), w.groupName(trip.To), w.length(trip.Time))
	}
	for _, window := range shop.Downtime {
		group := shop.GroupOf(window.Machine)
		form.Downtime = append(form.Downtime, periodForm{unitName(group, window.Machine-group.First), w.moment(window.From), w.moment(window.To)})
	}
	return form
}

func (w publicWriter) length(t schedule.Time) number { return number(w.Clock.Units(t)) }

func (w publicWriter) moment(t schedule.Time) *moment { return momentIn(w.Shop, w.Clock.Units(t)) }

func (w publicWriter) groupName(machine int) string { return w.GroupOf(machine).Name }

func (w publicWriter) machine(group schedule.Group) shorthand[machineForm] {
	form := machineForm{Name: group.Name, Calendar: group.Calendar}
	switch {
	case group.Unlimited:
		form.Count = unlimitedCount
	case group.Count > 1:
		form.Count = countForm(group.Count)
	}
	if form == (machineForm{Name: group.Name}) {
		return shorthand[machineForm]{name: group.Name}
	}
	return shorthand[machineForm]{long: &form}
}

func (w publicWriter) changeovers(group schedule.Group) timeTable {
	table := timeTable{}
	for _, changeover := range group.Changeovers {
		table.set(changeover.From, changeover.To, w.length(changeover.Time))
	}
	return table
}

func (w publicWriter) job(job schedule.Job) jobForm {
	form := jobForm{Name: job.Name, Consumer: w.Consumers[job.Consumer], Quantity: number(job.Quantity)}
	if job.Release > 0 {
		form.Release = w.moment(job.Release)
	}
	if job.Deadline != nil {
		form.Deadline = w.moment(*job.Deadline)
	}
	for _, part := range job.After {
		form.After = append(form.After, w.Jobs[part].Name)
	}
	for i, operation := range job.Operations {
		form.Operations = append(form.Operations, w.operation(operation, job.Step(i)))
	}
	return form
}

func (w publicWriter) operation(operation schedule.Operation, step schedule.Step) operationForm {
	var form operationForm
	for _, a := range operation {
		form.Alternatives = append(form.Alternatives, operationForm{Machine: w.groupName(a.Machine), Duration: new(w.length(a.Duration))})
	}
	if len(operation) == 1 {
		form = form.Alternatives[0]
	}
	for _, need := range step.Needs {
		form.Needs = append(form.Needs, w.groupName(need))
	}
	form.Runs = step.Runs
	form.Family = step.Family
	form.Wait = w.length(step.Wait)
	return form
}
