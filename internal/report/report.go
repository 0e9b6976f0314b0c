// Package report writes a schedule out for people: a web page, a workbook, a
// table and a picture.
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
	"github.com/parley/parley/internal/report/workbook"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// The files that a report consists of.
const (
	PageFile     = "report.html"
	WorkbookFile = "schedule.xlsx"
	TableFile    = "schedule.csv"
	ChartFile    = "gantt.svg"
)

// content is what the files of one report are made from.
type content struct {
	page     page.Page
	chart    gantt.Chart
	sheets   []workbook.Sheet
	version2 bool // the table has columns for the rules of a version 2 shop
}

// write renders all the files before it replaces any.
func (c content) write(dir string) error {
	html, pageErr := c.page.HTML()
	book, bookErr := workbook.Encode(c.sheets)
	table, tableErr := spreadsheet(c.chart, c.version2)
	picture, chartErr := c.chart.SVG()
	if err := errors.Join(pageErr, bookErr, tableErr, chartErr); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("cannot make the report's folder: %w", err)
	}
	// One failure does not stop the rest: on Windows, Excel locks the file that it has open.
	// The page and the workbook hold their reader's secrets.
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, PageFile), html, 0o600),
		atomicfile.Write(filepath.Join(dir, WorkbookFile), book, 0o600),
		atomicfile.Write(filepath.Join(dir, TableFile), table, 0o644),
		atomicfile.Write(filepath.Join(dir, ChartFile), picture, 0o644),
	)
}
