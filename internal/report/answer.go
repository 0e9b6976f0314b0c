package report

import (
	"cmp"
	"fmt"
	"math"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/parley/parley/internal/report/gantt"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/internal/report/workbook"
	"github.com/parley/parley/schedule"
)

// Answer is a solver agent's schedule, with what it means to each player.
type Answer struct {
	Title   string
	Summary string // a sentence or two under the title; may be empty
	Rows    []schedule.Row
	// Owners names each job's player. A job left out is its own player.
	Owners  map[string]string
	Players []Player
	// Measure heads the column of the players' costs. It is "Cost" if empty.
	Measure string
	Facts   []Fact
}

// Player is how one player fares in an answer.
type Player struct {
	Name   string
	Cost   float64
	Regret float64 // the most that it could gain by changing its own choice alone
}

// Fact is a headline figure.
type Fact = page.Fact

// Write puts the report's files into dir, which it makes if need be.
func (a Answer) Write(dir string) error {
	for i, row := range a.Rows {
		if length := row.End - row.Start; !(length >= 0) || math.IsInf(length, 0) {
			return fmt.Errorf("cannot write the report: row %d: job %q runs from %v to %v", i+1, row.Job, row.Start, row.End)
		}
	}
	chart := a.chart()
	p := page.Page{Kind: "Solver's answer", Title: chart.Title, Lead: a.Summary, Facts: a.Facts, Sections: []page.Section{scheduleSection(chart)}}
	if len(a.Players) > 0 {
		p.Sections = append(p.Sections, a.playersSection())
	}
	return content{page: p, chart: chart, sheets: []workbook.Sheet{answerSheet(chart)}}.write(dir)
}

func (a Answer) chart() gantt.Chart {
	var machines, jobs, players numbering
	for _, player := range a.Players {
		players.add(player.Name)
	}
	for _, row := range a.Rows {
		machines.add(row.Machine)
	}
	chart := gantt.Chart{Title: cmp.Or(a.Title, "Schedule"), GroupKind: "player"}
	// In natural order, so that m2 comes before m10.
	collate.New(language.Und, collate.Numeric).SortStrings(machines.names)
	for m, name := range machines.names {
		machines.numbers[name] = m
		chart.Machines = append(chart.Machines, gantt.Machine{Name: name})
	}
	for _, row := range a.Rows {
		job := jobs.add(row.Job)
		if job == len(chart.Jobs) {
			chart.Jobs = append(chart.Jobs, gantt.Job{Name: row.Job, Group: players.add(cmp.Or(a.Owners[row.Job], row.Job))})
		}
		chart.Operations = append(chart.Operations, gantt.Operation{
			Job: job, Step: row.Operation, Machine: machines.numbers[row.Machine], Interval: gantt.Interval{Start: row.Start, End: row.End},
		})
	}
	chart.Groups = players.names
	return chart
}

func answerSheet(chart gantt.Chart) workbook.Sheet {
	sheet := workbook.Sheet{Name: planSheetName, Title: chart.Title, Headings: []string{"Job", "Player", "Operation", "Machine", "Start", "End"}}
	for _, op := range chart.Operations {
		job := chart.Jobs[op.Job]
		sheet.Rows = append(sheet.Rows, []workbook.Cell{
			workbook.Text(job.Name), workbook.Text(chart.Groups[job.Group]), workbook.Number(float64(op.Step)),
			workbook.Text(chart.Machines[op.Machine].Name), workbook.Number(op.Start), workbook.Number(op.End),
		})
	}
	return sheet
}

func (a Answer) playersSection() page.Section {
	table := page.Table{Columns: []page.Column{{Title: "Player"}, {Title: cmp.Or(a.Measure, "Cost"), Number: true}, {Title: "Regret", Number: true}}}
	for _, player := range a.Players {
		regret := page.Cell{Text: scale.Number(player.Regret)}
		if player.Regret > 0 {
			regret.Tone = page.Bad
		}
		table.Rows = append(table.Rows, []page.Cell{{Text: player.Name}, {Text: scale.Number(player.Cost)}, regret})
	}
	return page.Section{
		ID: "players", Title: "Players", Blocks: []page.Block{table},
		Text: "A player's regret is the most that it could gain by changing only its own choice. In an equilibrium every regret is 0.",
	}
}

// numbering numbers names from 0 as it meets them.
type numbering struct {
	names   []string
	numbers map[string]int
}

func (n *numbering) add(name string) int {
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	if _, met := n.numbers[name]; !met {
		n.numbers[name] = len(n.names)
		n.names = append(n.names, name)
	}
	return n.numbers[name]
}
