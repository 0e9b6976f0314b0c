package report

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/parley/parley/internal/report/gantt"
	"github.com/parley/parley/internal/report/scale"
)

// byteOrderMark tells Excel that a file is UTF-8.
const byteOrderMark = "\uFEFF"

// spreadsheet writes a chart's operations as CSV. It holds no due date, so the
// file is the same for every reader.
func spreadsheet(chart gantt.Chart, version2 bool) ([]byte, error) {
	header := []string{"job", chart.GroupKind, "operation", "machine", "start", "end", "duration"}
	if chart.Time.Dated() {
		header = append(header, "start date", "end date")
	}
	if version2 {
		header = append(header, "with", "work", "changeover", "wait")
	}
	records := [][]string{header}
	for _, op := range chart.Operations {
		job := chart.Jobs[op.Job]
		record := []string{
			textCell(job.Name), textCell(chart.Groups[job.Group]), strconv.Itoa(op.Step), textCell(chart.Machines[op.Machine].Name),
			numberCell(op.Start), numberCell(op.End), scale.Exact(scale.Difference(op.End, op.Start)),
		}
		if chart.Time.Dated() {
			record = append(record, dateCell(chart.Time, op.Start), dateCell(chart.Time, op.End))
		}
		if version2 {
			with := strings.Join(chart.MachineNames(op.With), ", ")
			record = append(record, textCell(with), numberCell(op.Work), numberCell(op.Changeover.Work), numberCell(op.Wait))
		}
		records = append(records, record)
	}
	out := bytes.NewBufferString(byteOrderMark)
	w := csv.NewWriter(out)
	w.UseCRLF = true
	err := w.WriteAll(records)
	return out.Bytes(), err
}

var (
	// formula also looks after a semicolon, where some locales start a new cell.
	formula = regexp.MustCompile(`(^|;)([\s\p{Z}"]*[-=+@＝＋－＠'])`)
	// figures matches what a spreadsheet would read as a number, a date or a time.
	figures = regexp.MustCompile(`^[ .]*\d[\d .,:/%-]*([eE][-+]?\d+)?$`)
	// integer matches the figures that it would show unchanged.
	integer = regexp.MustCompile(`^(0|[1-9]\d{0,10})$`)
)

// textCell puts an apostrophe before a name that a spreadsheet would run, such
// as =1+1, or change, such as 010.
func textCell(name string) string {
	if figures.MatchString(name) && !integer.MatchString(name) {
		return "'" + name
	}
	return formula.ReplaceAllString(name, "$1'$2")
}

func numberCell(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func dateCell(t scale.Time, at float64) string {
	if date, ok := t.Calendar(at); ok {
		return date.Format(time.DateTime)
	}
	return ""
}
