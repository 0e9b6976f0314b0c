package weeks

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trade"
	"github.com/parley/parley/scenarios"
)

// The reports' names within the folder. They differ from a grid's, so both can share one.
const (
	PageFile  = "weeks.html"
	TableFile = "weeks.csv"
)

// Report answers questions about all the runs of a spec. Its unit of evidence is the seed.
type Report struct {
	Spec
	results []*trade.Result // in the order of the spec's settings
}

// Print writes the main tables as plain text.
func (r *Report) Print(w io.Writer) error {
	var tables []page.Table
	for _, load := range r.Loads {
		tables = append(tables, r.overview(load), r.customers(load), r.differences(load, "figures", overall()), r.differences(load, "cost to each customer", costs()))
	}
	return summary.PrintTables(w, tables...)
}

func (r *Report) write(dir string) error {
	html, err := r.page().HTML()
	if err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, TableFile), summary.Spreadsheet(r.records()), 0o644); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, PageFile), html, 0o644)
}

// records has a row for each run as a whole, and one for each of its customers.
func (r *Report) records() [][]string {
	head := []string{"load", "policy", "seed", "customer", "orders"}
	for _, m := range slices.Concat(ofCustomer(everyone), ofShop) {
		head = append(head, m.column)
	}
	records := [][]string{head}
	add := func(result *trade.Result, customer scenarios.Objective, measures []measure) {
		record := make([]string, len(head))
		copy(record, []string{
			summary.Figure(result.Load), string(result.Policy), strconv.FormatUint(result.Seed, 10),
			string(customer), strconv.Itoa(len(ordersOf(result, customer))),
		})
		for _, m := range measures {
			record[slices.Index(head, m.column)] = summary.Figure(m.of(result))
		}
		records = append(records, record)
	}
	for _, result := range r.results {
		add(result, everyone, overall())
		for _, customer := range trade.Customers {
			add(result, customer, ofCustomer(customer))
		}
	}
	return records
}

// values returns a figure of a policy's run with each seed.
func (r *Report) values(load float64, policy trade.Policy, of func(*trade.Result) float64) (values []float64) {
	for _, result := range r.results {
		if result.Load == load && result.Policy == policy {
			values = append(values, of(result))
		}
	}
	return values
}

// lead is the first policy's figure less another's, seed by seed.
func (r *Report) lead(load float64, other trade.Policy, m measure) summary.Estimate {
	differences := r.values(load, r.Policies[0], m.of)
	for seed, theirs := range r.values(load, other, m.of) {
		differences[seed] -= theirs
	}
	return estimate(differences)
}

// estimate leaves out the seeds that have no figure.
func estimate(values []float64) summary.Estimate {
	return summary.EstimateOf(slices.DeleteFunc(values, math.IsNaN))
}
