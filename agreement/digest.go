package agreement

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/parley/parley/schedule"
)

// Digest identifies an agreement, however its file is laid out. It is
// the same for the whole of a discreet result and for each of its parts.
func (r *Result) Digest() string {
	sum := sha256.New()
	writeTexts(sum, r.Negotiation, r.Keys[schedule.ShopParty], link(r.Renegotiation))
	if r.Discreet != nil {
		writeTexts(sum, r.Discreet.Commitment)
		return fmt.Sprintf("%x", sum.Sum(nil))
	}
	writeTexts(sum, r.Problem)
	for _, party := range slices.Sorted(maps.Keys(r.Keys)) {
		writeTexts(sum, party, r.Keys[party])
	}
	for _, row := range r.SortedRows() {
		writeTexts(sum, row.Job, row.Machine)
		writeTexts(sum, slices.Sorted(slices.Values(row.With.All()))...)
		fmt.Fprintln(sum, row.Operation, exactly(row.Start), exactly(row.End))
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// SortedRows returns the schedule by the job's name, and then by operation.
func (r *Result) SortedRows() []schedule.Row {
	return slices.SortedFunc(slices.Values(r.Schedule), func(a, b schedule.Row) int {
		return cmp.Or(cmp.Compare(a.Job, b.Job), cmp.Compare(a.Operation, b.Operation))
	})
}

// link is what all parts of one renegotiation have in common. It is empty for nil.
func link(r *Renegotiation) string {
	if r == nil {
		return ""
	}
	return fmt.Sprint(r.Previous, " ", r.PreviousDigest, " ", exactly(r.Now))
}

// SameAgreement returns why two results, each verified, are not copies or parts of one agreement.
func SameAgreement(a, b *Result) error {
	switch {
	case a.Negotiation != b.Negotiation:
		return errors.New("they are from different negotiations")
	case a.Keys[schedule.ShopParty] != b.Keys[schedule.ShopParty]:
		return errors.New("they name different keys of the job shop")
	case (a.Discreet == nil) != (b.Discreet == nil):
		return errors.New("only one of them is discreet")
	case a.Discreet != nil && a.Discreet.Commitment != b.Discreet.Commitment:
		return errors.New("they commit to different schedules")
	case link(a.Renegotiation) != link(b.Renegotiation):
		return errors.New("they replace different agreements, or at different times")
	}
	if b.IsPart() {
		a, b = b, a
	}
	if a.IsPart() && b.IsPart() && a.Discreet.Orders.Consumers[0] != b.Discreet.Orders.Consumers[0] {
		return nil // only the shop's whole can tell more
	}
	signers := slices.Collect(maps.Keys(a.Keys))
	if !a.IsPart() { // a part lists only its own consumer, but a whole must list the same as the other
		signers = slices.AppendSeq(signers, maps.Keys(b.Keys))
	}
	slices.Sort(signers)
	for _, party := range signers {
		if a.Keys[party] != b.Keys[party] {
			return fmt.Errorf("%q has signed one, and is absent from the other or has another key there", party)
		}
	}
	rows := map[schedule.Row]bool{}
	for _, row := range b.Schedule {
		rows[row] = true
	}
	for _, row := range a.Schedule {
		if !rows[row] {
			return fmt.Errorf("they differ in operation %d of job %q", row.Operation, row.Job)
		}
	}
	return nil
}
