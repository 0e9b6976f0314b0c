package summary

import (
	"bytes"
	"encoding/csv"
	"math"
	"path/filepath"
	"strconv"

	"github.com/parley/parley/internal/storage/atomicfile"
)

// Write puts the reports into dir, which must exist.
func (s *Summary) Write(dir string) error {
	html, err := s.page().HTML()
	if err != nil {
		return err
	}
	for name, data := range map[string][]byte{
		"runs.csv": Spreadsheet(s.runRecords()), "summary.csv": Spreadsheet(s.meanRecords()), "tests.csv": Spreadsheet(s.testRecords()), "report.html": html,
	} {
		if err := atomicfile.Write(filepath.Join(dir, name), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func (s *Summary) runRecords() [][]string {
	records := [][]string{{"scenario", "jobs", "machines", "parties", "mechanism", "customer", "seed", "effort"}}
	for _, metric := range metrics {
		records[0] = append(records[0], string(metric))
	}
	for _, row := range s.rows {
		record := []string{
			row.Name, strconv.Itoa(row.Jobs), strconv.Itoa(row.Machines), strconv.Itoa(row.Parties),
			row.Mechanism, row.Customer.String(), strconv.FormatUint(row.Seed, 10), Figure(row.Effort),
		}
		for _, metric := range metrics {
			text := ""
			if value, applies := row.Values[metric]; applies {
				text = Figure(value)
			}
			record = append(record, text)
		}
		records = append(records, record)
	}
	return records
}

func (s *Summary) meanRecords() [][]string {
	records := [][]string{{"parties", "mechanism", "customer", "metric", "scenarios", "mean", "low", "high"}}
	for _, g := range s.byParties() {
		for _, mechanism := range s.mechanisms {
			for _, behaviour := range s.customers {
				for _, metric := range metrics {
					if e := s.mean(g.keep, arm{mechanism, behaviour}, metric); e.N > 0 {
						records = append(records, append([]string{g.name, mechanism, behaviour.String(), string(metric)}, e.figures()...))
					}
				}
			}
		}
	}
	return records
}

func (s *Summary) testRecords() [][]string {
	records := [][]string{{"parties", "a", "b", "metric", "scenarios", "a_less_b", "low", "high", "p", "a_higher", "b_higher"}}
	for _, g := range s.byParties() {
		for i, a := range s.mechanisms {
			for _, b := range s.mechanisms[i+1:] {
				for _, metric := range []Metric{RSW, GD, Spacing, LowestUtility, Gini, PaperRSW, PaperGD, PaperSpacing} {
					if e := s.lead(g.keep, a, b, metric); e.N > 0 {
						record := append([]string{g.name, a, b, string(metric)}, e.figures()...)
						records = append(records, append(record, probability(e.P), strconv.Itoa(e.Above), strconv.Itoa(e.Below)))
					}
				}
			}
		}
	}
	return records
}

// group is some of the scenarios, for a line of a table.
type group struct {
	name string
	keep filter
}

// byParties has a group for each number of parties, then one for all.
func (s *Summary) byParties() (groups []group) {
	for _, n := range s.parties {
		groups = append(groups, group{strconv.Itoa(n), withParties(n)})
	}
	return append(groups, group{"all", every})
}

func (e Estimate) figures() []string {
	return []string{strconv.Itoa(e.N), Figure(e.Mean), Figure(e.Low()), Figure(e.High())}
}

// Figure rounds to millionths, and leaves what is unknown empty.
func Figure(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(rounded(v, 1e6), 'f', -1, 64)
}

// rounded returns the nearest multiple of 1/parts, and never −0.
func rounded(v, parts float64) float64 {
	v = math.Round(v*parts) / parts
	if v == 0 {
		return 0
	}
	return v
}

func probability(p float64) string {
	if math.IsNaN(p) {
		return ""
	}
	return strconv.FormatFloat(p, 'g', 2, 64)
}

// Spreadsheet writes records as CSV.
func Spreadsheet(records [][]string) []byte {
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(records) // a buffer takes everything
	return out.Bytes()
}
