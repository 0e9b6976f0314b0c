package audit

import (
	"fmt"
	"io"
)

const accuracyHead = "\nHow close\twithin 1%\twithin 5%\twithin 10%\tmedian error\n"

func (r *Report) printScore(w io.Writer, title string, s *Score) {
	if s == nil || s.Objectives.Of+s.IdleRates.Of == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s\tto find\tfound by the audit\tby the final schedule alone\n", title)
	r.printCount(w, "kinds of objective", s.Objectives)
	r.printCount(w, "due dates in range, within 1%", s.DueDates)
	r.printCount(w, "starts of windows in range, within 1%", s.WindowStarts)
	r.printCount(w, "weights, within 10%", s.Weights)
	r.printCount(w, "idle rates, within 10%", s.IdleRates)

	rows := []struct {
		name   string
		errors Errors
	}{
		{"due dates", s.DueDates.AuditErrors},
		{"  to one who knows the blur's width", s.InformedDueDates.AuditErrors},
		{"  as blurred", s.BlurredDueDates.AuditErrors},
		{"starts of windows", s.WindowStarts.AuditErrors},
		{"weights", s.Weights.AuditErrors},
		{"  as blurred", s.BlurredWeights.AuditErrors},
		{"idle rates", s.IdleRates.AuditErrors},
		{"  as blurred", s.BlurredIdleRates.AuditErrors},
	}
	head := accuracyHead
	for _, row := range rows {
		if len(row.errors) > 0 {
			fmt.Fprint(w, head)
			printAccuracy(w, row.name, row.errors)
			head = ""
		}
	}
}

func (r *Report) printCount(w io.Writer, name string, c Count) {
	if c.Of == 0 {
		return
	}
	guess := "not recorded"
	switch {
	case r.Concluded:
		guess = hits(c.Guess, c.Of)
	case r.Crafting != nil:
		guess = "there is none"
	}
	fmt.Fprintf(w, "%s\t%d\t%s\t%s\n", name, c.Of, hits(c.Audit, c.Of), guess)
}

func printAccuracy(w io.Writer, name string, errors Errors) {
	a := errors.Accuracy()
	median := "no estimate"
	if a.MedianError != nil {
		median = percent(*a.MedianError)
	}
	of := len(errors)
	fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", name, hits(a.Within1, of), hits(a.Within5, of), hits(a.Within10, of), median)
}

func hits(n, of int) string { return fmt.Sprintf("%d (%.0f%%)", n, 100*float64(n)/float64(of)) }
