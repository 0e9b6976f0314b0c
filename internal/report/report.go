// Package report writes a schedule out for people: a web page, a spreadsheet
// and a picture.
//
// It reads no file and asks no party. A page can show only what its caller
// hands over, which is what keeps one party's secrets out of another's report.
package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/parley/parley/internal/report/gantt"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// The files that a report consists of.
const (
	PageFile  = "report.html"
	TableFile = "schedule.csv"
	ChartFile = "gantt.svg"
)

// writeFiles renders all three files before it replaces any.
func writeFiles(dir string, p page.Page, chart gantt.Chart) error {
	html, pageErr := p.HTML()
	table, tableErr := spreadsheet(chart)
	picture, chartErr := chart.SVG()
	if err := errors.Join(pageErr, tableErr, chartErr); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("cannot make the report's folder: %w", err)
	}
	// One failure does not stop the rest: on Windows, Excel locks the CSV that it has open.
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, PageFile), html, 0o600), // only the page holds costs
		atomicfile.Write(filepath.Join(dir, TableFile), table, 0o644),
		atomicfile.Write(filepath.Join(dir, ChartFile), picture, 0o644),
	)
}

func scheduleSection(chart gantt.Chart) page.Section {
	return page.Section{ID: "schedule", Title: "Schedule", Blocks: []page.Block{chart}}
}
