package desk

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"
)

// Attend tells a person of each proposal that is posted after since, until ctx ends. If lines
// is not nil, it brings what the person types, and they are asked for an answer too.
func (d Desk) Attend(ctx context.Context, since time.Time, lines <-chan string, out io.Writer) {
	a := attendant{desk: d, since: since, canAsk: lines != nil, out: out}
	look := time.NewTicker(lookEvery)
	defer look.Stop()
	for {
		select {
		case <-ctx.Done():
			a.stopAsking("")
			return
		case <-look.C:
			a.look()
		case line := <-lines:
			a.hear(strings.TrimSpace(line))
		}
	}
}

type attendant struct {
	desk   Desk
	since  time.Time
	canAsk bool
	out    io.Writer
	shown  *Note // nil while there is no question
}

func (a *attendant) look() {
	folder, n, err := a.desk.find()
	if err != nil {
		return // the agent reads the same note, and reports it
	}
	if a.shown != nil && (!n.asksPerson() || n.Code != a.shown.Code) {
		a.stopAsking("That proposal has been answered elsewhere, or withdrawn.")
	}
	if a.shown != nil || !n.asksPerson() || n.PostedAt.Before(a.since) {
		return
	}
	a.shown = &n
	q := a.desk.question(folder, n)
	var text strings.Builder
	text.WriteString("A proposal waits for your approval.\n")
	if n.Replaces {
		text.WriteString("It replaces one that nobody answered, so read it afresh.\n")
	}
	if a.canAsk { // anywhere else, this may be a log that others read
		text.WriteString(n.SummaryText())
	}
	fmt.Fprintf(&text, "Read %s, then answer with one of:\n  %s\n  %s\n", printable(n.Page()), printable(q.Approve), printable(q.Decline))
	fmt.Fprint(a.out, text.String())
	a.ask()
}

func (a *attendant) ask() {
	switch {
	case !a.canAsk:
	case a.shown.Replaces:
		fmt.Fprint(a.out, "Sign this schedule? Type its code to approve, or no: ")
	default:
		fmt.Fprint(a.out, "Sign this schedule? Type yes or no: ")
	}
}

func (a *attendant) stopAsking(why string) {
	if a.shown != nil && a.canAsk {
		fmt.Fprintln(a.out, strings.TrimRight("\n"+why, "\n"))
	}
	a.shown = nil
}

// hear drops what is typed before there is a question.
func (a *attendant) hear(line string) {
	if a.shown == nil {
		return
	}
	var verdict Verdict
	switch word := strings.ToLower(line); {
	case word == "no" || word == "n":
		verdict = Decline
	case (word == "yes" || word == "y") && !a.shown.Replaces, strings.EqualFold(line, a.shown.Code):
		verdict = Approve
	default:
		a.ask()
		return
	}
	if _, err := a.desk.Answer(verdict, a.shown.Code); err != nil {
		fmt.Fprintln(a.out, printable(err.Error()))
	} else {
		fmt.Fprintln(a.out, verdict.Receipt())
	}
	a.shown = nil
}

// SummaryText returns the summary, safe to print on a terminal.
func (n Note) SummaryText() string {
	var text strings.Builder
	for _, line := range n.Summary {
		text.WriteString(printable(line) + "\n")
	}
	return text.String()
}

// printable replaces what could move the cursor, or reorder a line's dates.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
