package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

type jobShopForm struct {
	Version   int                  `json:"version" yaml:"version"`
	Objective shorthand[mixForm]   `json:"objective" yaml:"objective"`
	MaxCost   *number              `json:"max_cost,omitempty" yaml:"max_cost,omitempty"`
	Blur      *blurForm            `json:"blur,omitempty" yaml:"blur,omitempty,flow"`
	Machines  map[string]ratesForm `json:"machines,omitempty" yaml:"machines,omitempty"`
	aims      Mix
}

type mixForm map[Objective]number

type ratesForm struct {
	Start      number `json:"start" yaml:"start"`
	Processing number `json:"processing" yaml:"processing"`
	Idle       number `json:"idle" yaml:"idle"`
}

type consumerForm struct {
	Version   int                `json:"version" yaml:"version"`
	Objective shorthand[mixForm] `json:"objective" yaml:"objective"`
	MaxCost   *number            `json:"max_cost,omitempty" yaml:"max_cost,omitempty"`
	Blur      *blurForm          `json:"blur,omitempty" yaml:"blur,omitempty,flow"`
	Jobs      termsByJob         `json:"jobs,omitzero" yaml:"jobs,omitempty"`
	aims      Mix
	blur      Blur
	blurUnit  string // of a file that gives its own, and has no shop
}

type termsByJob map[string]termsForm

// IsZero lets an empty list be written. An objective with due dates needs one even if every job is a part.
func (t termsByJob) IsZero() bool { return t == nil }

type termsForm struct {
	Due         *moment   `json:"due,omitempty" yaml:"due,omitempty"`
	DueDate     string    `json:"due_date,omitempty" yaml:"-"` // in place of Due while there is no clock to convert it
	Weight      number    `json:"weight" yaml:"weight"`
	EarlyWeight *number   `json:"early_weight,omitempty" yaml:"early_weight,omitempty"`
	Window      number    `json:"window,omitempty" yaml:"window,omitempty"`
	Latest      *moment   `json:"latest,omitempty" yaml:"latest,omitempty"`
	LatestDate  string    `json:"latest_date,omitempty" yaml:"-"` // like DueDate
	Blur        *blurForm `json:"blur,omitempty" yaml:"blur,omitempty,flow"`
	blur        Blur      // also if it is the file's
}

func formOfAims(aims Mix) shorthand[mixForm] {
	objective, mix := aims.split()
	if objective != Mixed {
		return shorthand[mixForm]{name: string(objective)}
	}
	weights := mixForm{}
	for _, aim := range mix {
		weights[aim.Objective] = number(aim.Weight)
	}
	return shorthand[mixForm]{long: &weights}
}

// privateVersion returns the lowest version that a private file needs, so that older parties can read all they could.
func privateVersion(aims Mix, shopVersion int) int {
	if shopVersion == 0 && aims.fitsVersion1() {
		return 1
	}
	return 2
}

func newJobShopForm(aims Mix, shopVersion int) *jobShopForm {
	return &jobShopForm{Version: privateVersion(aims, shopVersion), Objective: formOfAims(aims), Machines: map[string]ratesForm{}, aims: aims}
}

func formOfRates(rates EnergyRates) ratesForm {
	return ratesForm{number(rates.Start), number(rates.Processing), number(rates.Idle)}
}

func formOfJobShop(shop *schedule.Shop, jobShop JobShop) *jobShopForm {
	form := newJobShopForm(jobShop.Aims(), shop.Version)
	form.MaxCost = formOfLimit(jobShop.MaxCost, jobShop.HasMaxCost)
	form.Blur = formOfBlur(jobShop.Blur, Blur{})
	for m, rates := range jobShop.Machines {
		form.Machines[shop.GroupOf(m).Name] = formOfRates(rates)
	}
	return form
}

// form returns the file as it stands, with no shop to match it with.
func (f *jobShopFile) form() *jobShopForm {
	form := newJobShopForm(f.aims, 0)
	form.Blur = formOfBlur(f.blur, Blur{})
	form.MaxCost = f.maxCost
	for _, machine := range f.machines {
		form.Machines[machine.name.Text()] = formOfRates(machine.EnergyRates)
	}
	return form
}

func newConsumerForm(aims Mix, blur Blur, shopVersion int) *consumerForm {
	form := &consumerForm{Version: privateVersion(aims, shopVersion), Objective: formOfAims(aims), aims: aims, blur: blur}
	form.Blur = formOfBlur(blur, Blur{})
	if aims.needsDueDates() {
		form.Jobs = termsByJob{}
	}
	return form
}

// add lists a job. Its dates are in written already, and its other terms are added.
func (f *consumerForm) add(job string, terms JobTerms, written termsForm) {
	written.Weight = number(terms.Weight)
	written.blur = terms.Blur
	written.Blur = formOfBlur(terms.Blur, f.blur)
	if f.aims.readsWindows() {
		written.EarlyWeight = new(number(terms.EarlyWeight))
		written.Window = number(terms.Window)
	}
	if f.Jobs == nil {
		f.Jobs = termsByJob{}
	}
	f.Jobs[job] = written
}

func formOfConsumer(shop *schedule.Shop, consumer Consumer) *consumerForm {
	form := newConsumerForm(consumer.Aims(), consumer.Blur, shop.Version)
	form.MaxCost = formOfLimit(consumer.MaxCost, consumer.HasMaxCost)
	for _, terms := range consumer.Jobs {
		var written termsForm
		if terms.HasDue {
			written.Due = momentIn(shop, terms.Due)
		}
		if terms.HasLatest {
			written.Latest = momentIn(shop, terms.Latest)
		}
		// A part counts only if it is listed.
		if terms.HasDue || terms.HasLatest || terms.Blur != consumer.Blur || terms.Weight != 1 || form.aims.readsWeights() || shop.IsPart(terms.Job) {
			form.add(shop.Jobs[terms.Job].Name, terms, written)
		}
	}
	return form
}

// form returns the file as it stands, with no shop to match it with.
func (f *ConsumerFile) form() *consumerForm {
	form := newConsumerForm(f.aims, f.blur.withoutClock(Blur{}), 0)
	if f.blur.hasUnit() {
		form.blurUnit = "hours"
	}
	form.MaxCost = f.maxCost
	for _, job := range f.jobs {
		var written termsForm
		written.Due, written.DueDate = asWritten(job.due)
		written.Latest, written.LatestDate = asWritten(job.latest)
		job.Blur = job.blur.withoutClock(form.blur)
		form.add(job.name.Text(), job.JobTerms, written)
	}
	return form
}

// asWritten returns a moment as its number or as its date, or neither if it is absent.
func asWritten(m input.Moment) (units *moment, date string) {
	if date, isDate := m.AsDate(); isDate {
		return nil, input.FormatDate(date)
	}
	if m.Present() {
		units = &moment{units: number(m.AsNumber())}
	}
	return units, ""
}
