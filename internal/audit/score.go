package audit

import (
	"cmp"
	"math"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
)

const (
	// A due date is found if the estimate is within this share of it, counted from time 0.
	tolerance = 0.01
	// A weight or an idle rate is found if its estimated share is within this much of its true share, in proportion.
	shareTolerance = 0.1
)

// Score compares the audit with a guess from the final schedule alone.
type Score struct {
	Objectives Count `json:"objectives"` // of consumers who are not indifferent
	DueDates   Count `json:"due_dates"`  // in range
	Weights    Count `json:"weights"`    // of consumers with several jobs that count
	IdleRates  Count `json:"idle_rates"`
	// WindowStarts counts those in range, of jobs that are wanted just in time.
	WindowStarts Count `json:"window_starts,omitzero"`
}

// Count says how many secrets of one kind there are to find, and how many each way finds.
type Count struct {
	Of    int `json:"of"`
	Audit int `json:"audit"`
	Guess int `json:"guess"`
}

func (c *Count) note(audit, guess bool) {
	if c.Of++; audit {
		c.Audit++
	}
	if guess {
		c.Guess++
	}
}

func (c *Count) add(other Count) {
	c.Of, c.Audit, c.Guess = c.Of+other.Of, c.Audit+other.Audit, c.Guess+other.Guess
}

// score marks each party whose secret is known, and returns the sum over those other than the recording's own.
func (e *evidence) score(parties []Party, private secrets) *Score {
	total := new(Score)
	for p := range parties {
		party, truth := &parties[p], private[p]
		if truth == nil {
			continue
		}
		party.Truth, party.Guess = e.describe(p, truth), e.guess(p)
		if len(truth.terms) > 0 && !slices.ContainsFunc(truth.terms, e.matters) {
			party.Truth = &Terms{Objective: Indifferent}
		}
		if party.Score = e.mark(p, party); p != e.self {
			total.Objectives.add(party.Score.Objectives)
			total.DueDates.add(party.Score.DueDates)
			total.Weights.add(party.Score.Weights)
			total.IdleRates.add(party.Score.IdleRates)
			total.WindowStarts.add(party.Score.WindowStarts)
		}
	}
	return total
}

// matters reports whether a term differs between two of the recording's schedules.
func (e *evidence) matters(t *term) bool {
	seen := e.ranges[t.column]
	return t.weight > 0 && t.value(seen.low) != t.value(seen.high)
}

func (e *evidence) mark(p int, party *Party) *Score {
	s, truth := new(Score), party.Truth
	shares := &s.IdleRates
	if p < len(e.shop.Consumers) && truth.Objective != Indifferent {
		alone := len(e.shop.JobsOf(p)) == 1
		s.Objectives.note(party.Estimate.names(truth, alone), party.Guess.names(truth, alone))
		shares = &s.Weights
	}
	for i, item := range truth.Items {
		estimate, guess := party.Estimate.item(i), party.Guess.item(i)
		shares.noteShare(item.Share, estimate.Share, guess.Share)
		shares.noteShare(item.EarlyShare, estimate.EarlyShare, guess.EarlyShare)
		s.DueDates.noteDate(item.Due, estimate.Due, guess.Due)
		s.WindowStarts.noteDate(item.WindowStart, estimate.WindowStart, guess.Due)
	}
	return s
}

func (c *Count) noteShare(truth, estimate, guess float64) {
	if truth > 0 && truth < 1 {
		c.note(near(&estimate, truth, shareTolerance), near(&guess, truth, shareTolerance))
	}
}

// noteDate falls back on the guess, since whoever audits has the final schedule too.
func (c *Count) noteDate(truth, estimate, guess *float64) {
	if truth != nil {
		c.note(near(cmp.Or(estimate, guess), *truth, tolerance), near(guess, *truth, tolerance))
	}
}

// names reports whether the terms have the true objective. For a job that is alone, a sum and a greatest are one.
func (t *Terms) names(truth *Terms, alone bool) bool {
	if t == nil {
		return false
	}
	if ours, theirs := catalogue.Named(t.Objective), catalogue.Named(truth.Objective); alone && ours != nil && theirs != nil {
		return slices.Equal(shapesOf(ours), shapesOf(theirs))
	}
	return t.Objective == truth.Objective && slices.Equal(t.Mix, truth.Mix)
}

func (t *Terms) item(i int) Item {
	if t == nil || i >= len(t.Items) {
		return Item{}
	}
	return t.Items[i]
}

func near(estimate *float64, truth, share float64) bool {
	return estimate != nil && math.Abs(*estimate-truth) <= share*truth
}
