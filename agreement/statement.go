package agreement

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"math"

	"github.com/parley/parley/schedule"
)

// statement is what is signed. It covers every field but the signatures, and
// times as ticks, so that it does not depend on how the JSON is laid out.
// docs/protocol.md lists the lines, which can never change: kept signatures depend on them.
func (r *Result) statement(shop *schedule.Shop, plan schedule.Schedule) []byte {
	terms := sha256.New()
	writeTexts(terms, r.Negotiation, r.Problem, r.Mechanism)
	fmt.Fprintln(terms, r.Blind, r.Seed, r.Rounds, r.Candidates, r.ClosedEarly)
	for _, party := range shop.Parties() {
		writeTexts(terms, r.Keys[party])
	}
	writeSlots(terms, plan)
	if r.Discreet != nil {
		writeTexts(terms, r.Discreet.Commitment)
	}
	writeRenegotiation(terms, r.Renegotiation)
	return fmt.Appendf(nil, "parley agreement %d %x", r.Version, terms.Sum(nil))
}

// statementOf returns what a party signs. In a discreet whole, that is a consumer's part.
func (r *Result) statementOf(party string, shop *schedule.Shop, plan schedule.Schedule) ([]byte, error) {
	if !r.isDiscreetWhole() || party == schedule.ShopParty {
		return r.statement(shop, plan), nil
	}
	excerpt, err := excerptOf(shop, party)
	if err != nil {
		return nil, err
	}
	part := r.Part(excerpt)
	own, err := part.Check(excerpt)
	if err != nil {
		return nil, err
	}
	return part.statement(excerpt, own), nil
}

// writeTexts puts its length before each, such as 6:ladder, so that no two lists of texts give the same lines.
func writeTexts(sum hash.Hash, texts ...string) {
	for _, text := range texts {
		fmt.Fprintf(sum, "%d:%s\n", len(text), text)
	}
}

func writeSlots(sum hash.Hash, plan schedule.Schedule) {
	for _, slot := range plan {
		fmt.Fprint(sum, slot.Machine, slot.Start, slot.End)
		for _, unit := range slot.With.All() {
			fmt.Fprint(sum, " ", unit)
		}
		fmt.Fprintln(sum)
	}
}

// writeRenegotiation adds one to what is signed. Nil adds nothing.
func writeRenegotiation(sum hash.Hash, r *Renegotiation) {
	if r == nil {
		return
	}
	writeTexts(sum, r.Previous, r.PreviousDigest)
	fmt.Fprintln(sum, exactly(r.Now), r.PerUnit)
	for _, running := range r.Running {
		writeTexts(sum, running.Job)
		fmt.Fprintln(sum, running.Operation, exactly(running.Remaining))
	}
}

// exactly writes a time as its 64 bits, which every language prints alike.
func exactly(time float64) string { return fmt.Sprintf("%016x", math.Float64bits(time+0)) } // −0 + 0 is 0
