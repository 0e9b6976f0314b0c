package desk_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

// office is a desk, and an agent that posts to it.
type office struct {
	*testing.T
	desk.Desk
}

func newOffice(t *testing.T) office { return office{t, desk.Desk{Kit: t.TempDir(), Out: t.TempDir()}} }

// post returns a function that waits for the answer.
func (o office) post(negotiation, digest string, program agreement.Approver) func() bool {
	o.Helper()
	shop := shoptest.Must(schedule.Problem{
		Clock:     schedule.Clock{PerUnit: 1},
		Machines:  []string{"saw"},
		Consumers: []string{"acme"},
		Jobs:      []schedule.Job{{Name: "bla\u202ede", Operations: []schedule.Operation{{{Duration: 2}}}}},
	})
	result := &agreement.Result{Version: 1, Negotiation: negotiation, Schedule: shop.Rows(shop.Decode(schedule.Chromosome{Sequence: []uint16{0}}))}
	proposal := agreement.Proposal{Result: result, Digest: digest}
	approve, err := o.Post(report.Negotiation{Shop: shop, Result: result, Reader: "acme"}, proposal, program)
	o.must(err)
	return func() bool {
		o.Helper()
		approved, err := approve(o.Context(), proposal)
		o.must(err)
		return approved
	}
}

func (o office) must(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

func (o office) answer(verdict desk.Verdict, code string, want error) {
	o.Helper()
	if _, err := o.Answer(verdict, code); !errors.Is(err, want) {
		o.Fatalf("the answer gets the error %v, want %v", err, want)
	}
}

func (o office) code() string {
	o.Helper()
	n, waits := o.Waiting()
	if !waits {
		o.Fatal("no proposal waits")
	}
	return n.Code
}

func (o office) wantFiles(want bool) {
	o.Helper()
	for _, name := range []string{agreement.ProposalFile, desk.PageFile} {
		if _, err := os.Stat(filepath.Join(o.Out, name)); (err == nil) != want {
			o.Fatalf("%s is there: %v, want %v", name, err == nil, want)
		}
	}
}

func TestAnAnswerWaitsForTheAgent(t *testing.T) {
	o := newOffice(t)
	o.answer(desk.Approve, "", desk.ErrNothingWaits)
	o.post("monday", "a", nil)
	o.wantFiles(true)
	o.answer(desk.Approve, "", nil)
	o.answer(desk.Decline, "", desk.ErrNothingWaits)
	o.must(o.Withdraw("monday"))
	if !o.post("monday", "a", nil)() {
		t.Error("the approval was lost")
	}
	o.wantFiles(false)
}

func TestAnApprovalIsForOneScheduleOfOneNegotiation(t *testing.T) {
	for _, other := range [][2]string{{"monday", "b"}, {"tuesday", "a"}} {
		o := newOffice(t)
		o.post("monday", "a", nil)
		o.answer(desk.Approve, "", nil)
		wait := o.post(other[0], other[1], nil)
		o.answer(desk.Decline, "", nil)
		if wait() {
			t.Errorf("%v was approved", other)
		}
	}
}

func TestADeclineCountsOnce(t *testing.T) {
	o := newOffice(t)
	o.post("monday", "a", nil)
	o.answer(desk.Decline, "", nil)
	o.must(o.Clear("monday"))
	wait := o.post("monday", "a", nil)
	o.answer(desk.Approve, "", nil)
	if !wait() {
		t.Error("the old decline was used again")
	}
}

func TestAProposalThatReplacesAnotherNeedsItsCode(t *testing.T) {
	for _, withdraws := range []bool{false, true} {
		o := newOffice(t)
		o.post("monday", "a", nil)
		first := o.code()
		if withdraws {
			o.must(o.Withdraw("monday"))
			o.wantFiles(false)
			o.answer(desk.Approve, first, desk.ErrNothingWaits)
		}
		o.post("tuesday", "b", nil)
		second := o.code()
		wait := o.post("tuesday", "b", nil) // as after a restart
		o.answer(desk.Approve, "", desk.ErrCode)
		o.answer(desk.Approve, first, desk.ErrCode)
		o.answer(desk.Decline, first, desk.ErrCode)
		page, err := os.ReadFile(filepath.Join(o.Out, desk.PageFile))
		if err != nil || !strings.Contains(string(page), "--code "+second) {
			t.Errorf("the page does not show the code: %v", err)
		}
		o.answer(desk.Approve, strings.ToLower(second), nil)
		if !wait() {
			t.Error("the right code does not approve")
		}
	}
}

func TestNoPersonAnswersForAProgram(t *testing.T) {
	o := newOffice(t)
	wait := o.post("monday", "a", func(context.Context, agreement.Proposal) (bool, error) { return true, nil })
	o.wantFiles(true)
	o.answer(desk.Decline, "", desk.ErrNothingWaits)
	if !wait() {
		t.Error("the program was not asked")
	}
	o.must(o.Clear("monday"))
	o.wantFiles(false)
}

func TestTheOutputFolderStandsInForAReadOnlyKit(t *testing.T) {
	if _, err := os.Stat("/proc/self"); err != nil {
		t.Skip("this needs a folder that even root cannot write")
	}
	o := newOffice(t)
	o.Kit = "/proc/self"
	wait := o.post("monday", "a", nil)
	if page, err := os.ReadFile(filepath.Join(o.Out, desk.PageFile)); err != nil || !strings.Contains(string(page), "--out "+o.Out) {
		t.Errorf("the page does not name the output folder: %v", err)
	}
	o.answer(desk.Approve, "", nil)
	if !wait() {
		t.Error("the approval was lost")
	}
}

// The sample is never regenerated.
func TestANoteOfVersion1Opens(t *testing.T) {
	n, waits := desk.Desk{Kit: "testdata/version1", Out: t.TempDir()}.Waiting()
	if !waits || n.Code != "K7QW2M" || !n.Replaces || n.Out != "/srv/acme/out" || len(n.Summary) != 3 || len(n.Digest) != 64 {
		t.Errorf("got %+v", n)
	}
}

func TestABadNoteIsNamed(t *testing.T) {
	for content, says := range map[string]string{
		`{"version": 2}`:                   "approval.json: version 2 needs a newer Parley",
		`{"version": 1, "state": "maybe"}`: `approval.json: "maybe" is not a state`,
		"{\n\"version\": 1,":               "approval.json:2:",
	} {
		o := newOffice(t)
		o.must(os.WriteFile(filepath.Join(o.Kit, "approval.json"), []byte(content), 0o600))
		if _, err := o.Answer(desk.Approve, ""); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

// screen hands each write to the test.
type screen chan string

func (s screen) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func (s screen) upTo(text string) (shown string) {
	for !strings.Contains(shown, text) {
		shown += <-s
	}
	return shown
}

func TestTheTerminalTakesNoYesThatWasMeantForAnotherProposal(t *testing.T) {
	o := newOffice(t)
	typed := make(chan string)
	shows := make(screen, 100)
	go o.Attend(t.Context(), time.Time{}, typed, shows)

	typed <- "yes\n" // before any question
	typed <- "\n"    // once this is taken, that has been dealt with
	o.post("monday", "a", nil)
	if shown := shows.upTo("yes or no"); !strings.Contains(shown, "bla\ufffdde") {
		t.Errorf("the job is not shown as plain text:\n%s", shown)
	}
	wait := o.post("tuesday", "b", nil)
	shows.upTo("Type its code")
	typed <- "yes\n"
	shows.upTo("Type its code")
	typed <- o.code() + "\n"
	if !wait() {
		t.Error("the code does not approve")
	}
}
