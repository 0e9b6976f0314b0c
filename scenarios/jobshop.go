package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// LoadJobShop reads the job shop's private file. A machine that it leaves out uses no energy.
func LoadJobShop(path string, shop *schedule.Shop) (JobShop, error) {
	return new(loader).jobShop(path, shop)
}

var energyForm = input.Form{
	Key:    "machines",
	Sheets: []string{"energy", "rates"},
	Columns: []input.Column{
		machineColumn,
		{Name: "start", Aliases: rated("start", "startup", "switch on")},
		{Name: "processing", Aliases: rated("processing", "running", "run", "working", "operating", "busy")},
		{Name: "idle", Aliases: rated("idle", "idling", "standby")},
	},
}

// rated returns each state of a machine as tables head the column of its energy.
func rated(states ...string) (headings []string) {
	for _, state := range states {
		for _, suffix := range []string{"", "energy", "power", "rate", "cost", "consumption", "kw", "kwh"} {
			headings = append(headings, state+" "+suffix)
		}
	}
	return headings
}

// jobShopFile is the job shop's file, read without the public problem.
type jobShopFile struct {
	doc      *input.Document
	aims     Mix
	list     input.Value
	machines []namedRates
	maxCost  *number
	blur     Blur
}

type namedRates struct {
	name input.Value
	EnergyRates
}

// jobShop reads the file at path. If shop is nil, it only finds the file's own mistakes.
func (l *loader) jobShop(path string, shop *schedule.Shop) (JobShop, error) {
	file, err := l.jobShopFile(path)
	switch {
	case err != nil:
		return JobShop{}, err
	case shop == nil:
		return JobShop{}, file.doc.Err()
	}
	return file.bind(shop)
}

func (l *loader) jobShopFile(path string) (*jobShopFile, error) {
	doc, top, err := l.open(path, "objective", "machines", maxCostKey, blurKey)
	if err != nil {
		return nil, err
	}
	f := &jobShopFile{doc: doc, aims: readAims(top.Need("objective"), shopObjectives), list: top.Get("machines")}
	f.maxCost = readMaxCost(top)
	blur := readBlur(top.Get(blurKey), false)
	f.blur.Weight = blur.withoutClock(Blur{}).Weight
	if blur.withoutClock(Blur{}).Due > 0 {
		blur.due.Warnf("blur.due is not read, since the shop has no due dates")
	}
	if f.aims.needsRates() {
		f.list = top.Need("machines")
	}
	for _, e := range readEntries(doc, f.list, energyForm) {
		f.machines = append(f.machines, namedRates{e.name, EnergyRates{
			Start:      e.Need("start").NonNegative(),
			Processing: e.Need("processing").NonNegative(),
			Idle:       e.Need("idle").NonNegative(),
		}})
	}
	if f.aims.needsRates() && len(f.machines) == 0 && f.list.OK() && !f.list.IsScalar() {
		f.list.Errorf("machines is empty, but the objective is %s", f.aims)
	}
	if !f.aims.needsRates() && len(f.machines) > 0 {
		f.list.Warnf("the machines' energy rates are not read, since %s has no use for them", f.aims)
	}
	return f, nil
}

func (f *jobShopFile) bind(shop *schedule.Shop) (JobShop, error) {
	names := newMachineNames(groupsOf(shop))
	rates := map[string]EnergyRates{} // by the group's name
	for _, machine := range f.machines {
		if group, found := names.findGroup(machine.name); found {
			if _, repeated := rates[group.Name]; repeated {
				machine.name.Errorf("machine %q is given twice", group.Name)
			}
			rates[group.Name] = machine.EnergyRates
		}
	}
	if err := f.doc.Err(); err != nil {
		return JobShop{}, err
	}
	var jobShop JobShop
	jobShop.Objective, jobShop.Mix = f.aims.split()
	jobShop.MaxCost, jobShop.HasMaxCost = f.maxCost.limit()
	jobShop.Blur = f.blur
	if !f.aims.needsRates() {
		return jobShop, nil
	}
	var unrated []string
	for _, group := range names.groups {
		own, given := rates[group.Name]
		if !given {
			unrated = append(unrated, group.Name)
		}
		for range group.Count {
			jobShop.Machines = append(jobShop.Machines, own)
		}
	}
	if len(unrated) == 1 {
		f.list.Warnf("machine %q has no rates, so it uses no energy", unrated[0])
	} else if len(unrated) > 1 {
		f.list.Warnf("machines %s have no rates, so they use no energy", listNames(unrated))
	}
	return jobShop, nil
}
