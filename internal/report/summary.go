package report

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/internal/report/scale"
)

const (
	// mostSummaryJobs keeps a summary and its question on one screen of 24 lines.
	mostSummaryJobs = 12
	// mostSummaryLists is how many of those lines go to machines whose work has changed.
	mostSummaryLists = 6
)

// Summary returns the reader's own dates and cost as lines for a terminal.
// The jobs that a renegotiation has changed come first, or else the late ones.
func (n Negotiation) Summary() ([]string, error) {
	o, err := newOutcome(n)
	if err != nil {
		return nil, err
	}
	return aligned(func(table io.Writer) {
		news := o.newsLines(mostSummaryLists)
		for _, line := range news {
			fmt.Fprintln(table, line)
		}
		fmt.Fprintf(table, "%s.\n", o.headline().Text)
		o.writeJobs(table, o.listed, mostSummaryJobs-len(news))
		for _, own := range o.Parties {
			cost := o.costFact(own)
			fmt.Fprintf(table, "%s: %s (%s).\n", cost.Label, cost.Value, cost.Note)
		}
	})
}

// News returns what a renegotiation has changed as lines for a terminal: a consumer's
// dates, or else the machines' lists. It has none for a first negotiation.
func (n Negotiation) News() ([]string, error) {
	o, err := newOutcome(n)
	if err != nil || !o.isRenegotiation() {
		return nil, err
	}
	return aligned(func(table io.Writer) {
		fmt.Fprintln(table, strings.Join(o.newsLines(mostHeadlineJobs), "\n"))
		if changed := o.changedOrders(); len(changed) > 0 && o.readByConsumer() {
			o.writeJobs(table, changed, mostHeadlineJobs)
		}
	})
}

// aligned returns the lines that a function writes, with their tabs made into columns.
func aligned(write func(io.Writer)) ([]string, error) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	write(table)
	err := table.Flush()
	return strings.Split(strings.TrimSpace(text.String()), "\n"), err
}

// newsLines says what has changed, and on which machines, of which it names so many at most.
func (o outcome) newsLines(mostLists int) []string {
	news := o.news()
	if news.Text == "" {
		return nil
	}
	lines := []string{news.Text + "."}
	changed := o.changedLists()
	for _, l := range changed[:min(len(changed), mostLists)] {
		lines = append(lines, "  "+l.Machine+"\t"+listChanges(l))
	}
	if more := len(changed) - mostLists; more > 0 {
		lines = append(lines, "  and "+scale.Count(more, "more machine"))
	}
	if note := o.noteBesideJobs(); note != "" {
		lines = append(lines, note)
	}
	return lines
}

// writeJobs has no room for the due date beside the earlier completion, but says how a job stands against it.
func (o outcome) writeJobs(table io.Writer, jobs []order, most int) {
	compares := o.hasNewDates()
	heading := "  job\tcomplete"
	switch {
	case compares:
		heading = "  job\twas to be complete\tcomplete\tchange\t"
	case o.knowsDueDates():
		heading += "\tdue\t"
	}
	fmt.Fprintln(table, heading)
	shown := jobs[:min(len(jobs), most)]
	for _, job := range shown {
		cells := []string{o.nameAndOwner(job), o.completeCell(job).Text}
		switch {
		case compares:
			cells = []string{o.nameAndOwner(job), o.beforeCell(job).Text, o.completeCell(job).Text, o.shiftText(job), job.verdict(o.time)}
		case o.knowsDueDates():
			cells = append(cells, o.dueCell(job).Text, o.verdictCell(job).Text)
		}
		if !compares && job.fate == finished {
			cells = append(cells, o.shiftText(job))
		}
		fmt.Fprintf(table, "  %s\n", strings.Join(cells, "\t"))
	}
	if more := len(jobs) - len(shown); more > 0 {
		fmt.Fprintf(table, "  and %s\n", scale.Count(more, "more job"))
	}
}
