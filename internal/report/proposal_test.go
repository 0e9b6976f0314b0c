package report_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/search/fifo"
)

func TestABaselineWithoutACostIsNotAcceptable(t *testing.T) {
	n := readBy(smallOrder(), "acme")
	n.Baseline = &report.Baseline{Outcome: n.Shop.Outcome(n.Shop.Decode(fifo.Dispatch(n.Shop).Chromosome))}
	n.Parties[0].BaselineCost = math.NaN()
	dir := write(t, n)
	wantWords(t, dir, "first come, first served is not acceptable")
	proposal, err := n.ProposalPage(report.Question{})
	if err != nil {
		t.Fatal(err)
	}
	summary, err := n.Summary()
	if err != nil {
		t.Fatal(err)
	}
	for what, text := range map[string]string{"page": dir.read(t, report.PageFile), "proposal": string(proposal), "summary": strings.Join(summary, "\n")} {
		if strings.Contains(text, "NaN") || !strings.Contains(text, report.NotAcceptable) {
			t.Errorf("the %s does not put the missing cost into words", what)
		}
	}
}

func TestOnlyASignedResultSaysWhenItWasAgreed(t *testing.T) {
	n := readBy(smallOrder(), "acme")
	n.Result.AgreedAt = time.Date(2026, 12, 30, 9, 5, 0, 0, time.UTC)
	wantWords(t, write(t, n), "on Wed 30 Dec 2026, 09:05 UTC")

	// The shop writes the offer, and could fill in signatures and a date.
	proposal, err := n.ProposalPage(report.Question{Code: "K7QW2M", Approve: "parley approve <kit>"})
	if err != nil {
		t.Fatal(err)
	}
	for phrase, want := range map[string]bool{
		"Not yet signed": true, "1 h 15 min late": true, "parley approve &lt;kit&gt;": true,
		"30 Dec": false, "✓ signed": false, "Agreed": false, report.WorkbookFile: false,
	} {
		if strings.Contains(string(proposal), phrase) != want {
			t.Errorf("the proposal holds %q: %v", phrase, !want)
		}
	}
}
