package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/schedule"
)

// ownAgreement is what a party that knows only its own cost prints.
type ownAgreement struct {
	result *agreement.Result
	party  string
	cost   float64
	// out is the folder of its files, among which there is a report unless noReport is set.
	out      string
	noReport bool
}

func (a ownAgreement) print(w io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(w, a.result)
	}
	kept := fmt.Sprintf("The report is %s, with %s beside it.", filepath.Join(a.out, report.PageFile), report.WorkbookFile)
	if a.noReport {
		kept = fmt.Sprintf("The result is %s.", filepath.Join(a.out, agreement.File))
	}
	lines := append([]string{headline(a.result)}, a.news()...)
	_, err := fmt.Fprintf(w, "%s\nThe cost to %s is %s. No other party is told it.\n%s\n", strings.Join(lines, "\n"), a.party, plainNumber(a.cost), kept)
	return err
}

// news says what a renegotiation has changed, if the output folder holds both agreements.
// Any fault only leaves the lines out, since the agreement stands and its report has them.
func (a ownAgreement) news() []string {
	if a.result.Renegotiation == nil {
		return nil
	}
	kept, err := archive.Open(a.out)
	latest, hasLatest := kept.Find(a.result.Negotiation)
	previous, hasPrevious := kept.Find(a.result.Previous)
	if err != nil || !hasLatest || !hasPrevious {
		return nil
	}
	shop, shopErr := agreedShop(latest, a.result)
	before, beforeErr := previous.Result()
	if shop == nil || errors.Join(shopErr, beforeErr) != nil {
		return nil
	}
	beforeShop, _ := agreedShop(previous, before)
	lines, _ := report.Negotiation{Shop: shop, Result: a.result, Reader: a.party, Before: before.Schedule, BeforeShop: beforeShop}.News()
	return lines
}

// agreedShop returns the shop that a kept result was signed for, or nil if that was not kept.
func agreedShop(entry archive.Entry, result *agreement.Result) (*schedule.Shop, error) {
	public, err := entry.Public()
	if err != nil || public == nil && !result.IsPart() {
		return nil, err
	}
	return result.ShopOf(public)
}

// printSummary is what the holder of every party's file sees. Out may be empty, if nothing was kept.
func printSummary(w io.Writer, n report.Negotiation, out string) error {
	highlights, err := n.Highlights()
	if err != nil {
		return err
	}
	news, err := n.News()
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "%s\n\n", headline(n.Result))
	if len(news) > 0 {
		fmt.Fprintf(table, "%s\n\n", strings.Join(news, "\n"))
	}
	printHighlights(table, highlights)
	fmt.Fprintln(table, "\nparty\twants least\tcost\tfirst come, first served")
	for _, p := range n.Parties {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", p.Name, p.Aims, plainNumber(p.Cost), plainCost(p.BaselineCost))
	}
	fmt.Fprintln(table)
	if highlights.Caveat != "" {
		fmt.Fprintln(table, highlights.Caveat)
	}
	fmt.Fprintln(table, "You see every cost because you hold every party's file. Each agent read only its own.")
	if out == "" {
		fmt.Fprintln(table, "Add --out DIR to keep the signed result, a Gantt chart and a work list for each machine.")
	} else {
		fmt.Fprintf(table, "Open %s to see the schedule, and %s for each machine's work list.\n", filepath.Join(out, report.PageFile), report.WorkbookFile)
		fmt.Fprintf(table, "Each customer's own are under %s.\n", filepath.Join(out, "consumers"))
	}
	return table.Flush()
}

func printHighlights(w io.Writer, h report.Highlights) {
	fmt.Fprintf(w, "%s.\n", h.Verdict)
	for _, job := range h.Jobs {
		fmt.Fprintf(w, "  %s\t%s\n", job.Label, job.Value)
	}
	if h.Note != "" {
		fmt.Fprintf(w, "  %s\n", h.Note)
	}
	for _, fact := range h.Facts {
		fmt.Fprintf(w, "%s: %s (%s).\n", fact.Label, fact.Value, fact.Note)
	}
}

func headline(r *agreement.Result) string {
	mechanism, rounds := r.Mechanism, "rounds"
	if r.Blind {
		mechanism = "blind " + mechanism
	}
	if r.ClosedEarly {
		rounds += ", closed early"
	}
	signed := fmt.Sprintf("%d parties signed a schedule of %d operations", len(r.Signatures), len(r.Schedule))
	if r.IsPart() {
		signed = fmt.Sprintf("You and the shop signed your part of the schedule, %d operations", len(r.Schedule))
	}
	text := fmt.Sprintf("%s (%s, seed %d: %d candidates in %d %s).", signed, mechanism, r.Seed, r.Candidates, r.Rounds, rounds)
	if r.Renegotiation != nil {
		text += "\nIt replaces the agreement " + r.Previous + "."
	}
	if len(r.Absent) > 0 {
		text += "\nAbsent, and not bound by it: " + strings.Join(r.Absent, ", ") + "."
	}
	return text
}

func plainCost(cost float64) string {
	if math.IsNaN(cost) {
		return report.NotAcceptable
	}
	return plainNumber(cost)
}

func plainNumber(v float64) string { return strconv.FormatFloat(math.Round(v*1e4)/1e4, 'f', -1, 64) }
