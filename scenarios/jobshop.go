package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/schedule"
)

// LoadJobShop reads the job shop's private file. A machine that it leaves out uses no energy.
func LoadJobShop(path string, shop *schedule.Shop) (JobShop, error) {
	return new(loader).jobShop(path, shop)
}

var (
	shopObjectives = catalogue.Names[Objective](catalogue.InPaper(catalogue.OfShop()))
	rateColumns    = []input.Column{machineColumn, {Name: "start"}, {Name: "processing"}, {Name: "idle"}}
)

// jobShopFile is the job shop's file, read without the public problem.
type jobShopFile struct {
	doc       *input.Document
	objective Objective
	list      input.Value
	machines  []namedRates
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
	doc, top, err := l.open(path, "objective", "machines")
	if err != nil {
		return nil, err
	}
	f := &jobShopFile{doc: doc, objective: input.OneOf(top.Need("objective"), shopObjectives...), list: top.Get("machines")}
	if f.objective == Energy {
		f.list = top.Need("machines")
	}
	for _, e := range readEntries(f.list, rateColumns) {
		f.machines = append(f.machines, namedRates{e.name, EnergyRates{
			Start:      e.Need("start").NonNegative(),
			Processing: e.Need("processing").NonNegative(),
			Idle:       e.Need("idle").NonNegative(),
		}})
	}
	if f.objective == Energy && len(f.machines) == 0 && f.list.OK() && !f.list.IsScalar() {
		f.list.Errorf("machines is empty, but the objective is energy")
	}
	return f, nil
}

func (f *jobShopFile) bind(shop *schedule.Shop) (JobShop, error) {
	names := input.NewNames("machine", shop.Machines...)
	rates, given := make([]EnergyRates, len(shop.Machines)), make([]bool, len(shop.Machines))
	for _, machine := range f.machines {
		if m, ok := names.Find(machine.name); ok {
			rates[m], given[m] = machine.EnergyRates, true
		}
	}
	if err := f.doc.Err(); err != nil {
		return JobShop{}, err
	}
	if f.objective != Energy {
		return JobShop{Objective: f.objective}, nil
	}
	for m, name := range shop.Machines {
		if !given[m] {
			f.list.Warnf("machine %q has no rates, so it uses no energy", name)
		}
	}
	return JobShop{Objective: Energy, Machines: rates}, nil
}
