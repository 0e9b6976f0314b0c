// Package summary turns an experiment's results into measures, statistics and reports.
package summary

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/internal/trials/trial"
)

// Scenario is what the reports say about a scenario.
type Scenario struct {
	Name                    string
	Jobs, Machines, Parties int
}

// Metric names something that is measured of a run. It heads a column of runs.csv.
type Metric string

// The metrics.
const (
	RSW           Metric = "rsw"
	GD            Metric = "gd"
	Spacing       Metric = "spacing"
	LowestUtility Metric = "lowest_utility"
	Gini          Metric = "gini"
	Rounds        Metric = "rounds"
	Bytes         Metric = "bytes"
	// Gain is the utility that a customer who is not truthful has above that of
	// the truthful run, and OthersLoss what each other party has below, on average.
	Gain       Metric = "gain"
	OthersLoss Metric = "others_loss"
	// These are measured as in the GDOA paper, against the merged front of its four algorithms alone.
	PaperRSW     Metric = "paper_rsw"
	PaperGD      Metric = "paper_gd"
	PaperSpacing Metric = "paper_spacing"
	Seconds      Metric = "seconds"
	CPUSeconds   Metric = "cpu_seconds"
)

// metrics has the timings last, where they are easy to cut off.
var metrics = []Metric{RSW, GD, Spacing, LowestUtility, Gini, Rounds, Bytes, Gain, OthersLoss, PaperRSW, PaperGD, PaperSpacing, Seconds, CPUSeconds}

var paperMechanisms = []string{trial.GDOA, trial.GNMS, trial.GTNA, trial.NSGA3}

// Row is one run, with those metrics that apply to it.
type Row struct {
	Scenario
	trial.Setting
	Values map[Metric]float64
	// Infeasible is [trial.Result.Infeasible]. Such a run has only its traffic and its timings.
	Infeasible string
}

// Measure returns a row for each of a scenario's results. Each mechanism and
// seed among them must have a truthful run. Only those are merged into the
// front, so that adding a behaviour changes no other row.
func Measure(scenario Scenario, results []*trial.Result) []Row {
	var all, papers [][]pareto.Point
	truthful := map[trial.Setting]*trial.Result{}
	ran := map[string]bool{}
	for _, r := range results {
		if r.Customer.Kind != customer.Truthful || r.Infeasible != "" {
			continue
		}
		set := append(slices.Clip(r.Front), r.Winner)
		truthful[r.Setting] = r
		all = append(all, set)
		if slices.Contains(paperMechanisms, r.Mechanism) {
			ran[r.Mechanism] = true
			papers = append(papers, set)
		}
	}
	var reference, paper *pareto.Reference
	if len(all) > 0 {
		reference = pareto.NewReference(all...)
	}
	if len(ran) == len(paperMechanisms) {
		paper = pareto.NewReference(papers...)
	}
	rows := make([]Row, len(results))
	for i, r := range results {
		v := map[Metric]float64{Rounds: float64(r.Rounds), Bytes: float64(r.Bytes), Seconds: r.Seconds, CPUSeconds: r.CPUSeconds}
		rows[i] = Row{scenario, r.Setting, v, r.Infeasible}
		if r.Infeasible != "" || reference == nil {
			continue
		}
		utilities := reference.Utilities(r.Winner)
		v[RSW] = reference.RSW(r.Winner)
		v[GD] = reference.GD(r.Front)
		v[Spacing] = reference.Spacing(r.Front)
		v[LowestUtility] = slices.Min(utilities)
		v[Gini] = pareto.Gini(utilities)
		honest := r.Setting
		honest.Customer = customer.Behaviour{Kind: customer.Truthful}
		switch {
		case honest != r.Setting && truthful[honest] != nil:
			culprits := r.Customer.Culprits(scenario.Parties-1, r.Seed)
			v[Gain], v[OthersLoss] = shift(reference.Utilities(truthful[honest].Winner), utilities, culprits)
		case honest == r.Setting && paper != nil && ran[r.Mechanism]:
			v[PaperRSW] = paper.RSW(r.Winner)
			v[PaperGD] = paper.GD(r.Front)
			v[PaperSpacing] = paper.Spacing(r.Front)
		}
	}
	return rows
}

// shift returns the culprits' mean gain in utility, and the other parties' mean loss.
func shift(before, after []float64, culprits []int) (gain, loss float64) {
	var gains, losses []float64
	for p := range before {
		if slices.Contains(culprits, p) {
			gains = append(gains, after[p]-before[p])
		} else {
			losses = append(losses, before[p]-after[p])
		}
	}
	return stat.Mean(gains, nil), stat.Mean(losses, nil)
}
