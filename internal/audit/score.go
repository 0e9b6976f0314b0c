package audit

import (
	"cmp"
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

	// InformedDueDates is DueDates for one who knows each blur's width and side. It is set if any due date is blurred.
	InformedDueDates Count `json:"informed_due_dates,omitzero"`
	// These take the blurred terms for the truth, where the blur's secret is at hand.
	BlurredDueDates  Count `json:"blurred_due_dates,omitzero"`
	BlurredWeights   Count `json:"blurred_weights,omitzero"`
	BlurredIdleRates Count `json:"blurred_idle_rates,omitzero"`
}

func (s *Score) counts() []*Count {
	return []*Count{
		&s.Objectives, &s.DueDates, &s.Weights, &s.IdleRates, &s.WindowStarts,
		&s.InformedDueDates, &s.BlurredDueDates, &s.BlurredWeights, &s.BlurredIdleRates,
	}
}

// Count says how many secrets of one kind there are to find, and how many each way finds.
type Count struct {
	Of    int `json:"of"`
	Audit int `json:"audit"`
	Guess int `json:"guess"`
	// Secrets that are numbers also have their errors.
	AuditErrors Errors `json:"audit_accuracy,omitempty"`
	GuessErrors Errors `json:"guess_accuracy,omitempty"`
}

func (c *Count) note(audit, guess bool) {
	c.Of++
	if audit {
		c.Audit++
	}
	if guess {
		c.Guess++
	}
}

func (c *Count) noteNumber(truth float64, estimate, guess *float64, allowed float64) {
	c.note(near(estimate, truth, allowed), near(guess, truth, allowed))
	c.AuditErrors = append(c.AuditErrors, errorOf(estimate, truth))
	c.GuessErrors = append(c.GuessErrors, errorOf(guess, truth))
}

func (c *Count) add(other *Count) {
	c.Of += other.Of
	c.Audit += other.Audit
	c.Guess += other.Guess
	c.AuditErrors = append(c.AuditErrors, other.AuditErrors...)
	c.GuessErrors = append(c.GuessErrors, other.GuessErrors...)
}

// score marks each party whose secret is known, and returns the sum over those other than the recording's own.
func (e *evidence) score(parties []Party, private secrets) *Score {
	total := new(Score)
	isBlurred := false
	for p := range parties {
		party := &parties[p]
		own := private[p]
		if own == nil {
			continue
		}
		e.scoreParty(p, party, own)
		if p != e.self {
			isBlurred = isBlurred || own.blur.Due > 0
			for i, c := range party.Score.counts() {
				total.counts()[i].add(c)
			}
		}
		if own.blur.Due == 0 {
			party.Score.InformedDueDates = Count{}
		}
	}
	if !isBlurred {
		total.InformedDueDates = Count{}
	}
	return total
}

func (e *evidence) scoreParty(p int, party *Party, own *secret) {
	party.Truth = e.describeKnown(p, own.truth)
	party.Guess = e.guess(p)
	party.Score = e.mark(p, party, party.Truth)
	for i, item := range party.Truth.Items {
		estimate := own.undrift(item.Name, party.Estimate.item(i).Due)
		guess := own.undrift(item.Name, party.Guess.item(i).Due)
		party.Score.InformedDueDates.noteDate(item.Due, estimate, guess)
	}
	if own.blur != (Blur{}) {
		party.Blur = &own.blur
	}
	if own.blurred != nil {
		party.Blurred = e.describeKnown(p, own.blurred)
		asBlurred := e.mark(p, party, party.Blurred)
		party.Score.BlurredDueDates = asBlurred.DueDates
		party.Score.BlurredWeights = asBlurred.Weights
		party.Score.BlurredIdleRates = asBlurred.IdleRates
	}
}

func (e *evidence) describeKnown(party int, th *theory) *Terms {
	if len(th.terms) > 0 && !slices.ContainsFunc(th.terms, e.matters) {
		return &Terms{Objective: Indifferent}
	}
	return e.describe(party, th)
}

// matters reports whether a term differs between two of the recording's schedules.
func (e *evidence) matters(t *term) bool {
	seen := e.ranges[t.column]
	return t.weight > 0 && t.value(seen.low) != t.value(seen.high)
}

func (e *evidence) mark(p int, party *Party, truth *Terms) *Score {
	s := new(Score)
	shares := &s.IdleRates
	if p < len(e.shop.Consumers) && truth.Objective != Indifferent {
		alone := len(e.subject.JobsOf(p)) == 1
		s.Objectives.note(party.Estimate.names(truth, alone), party.Guess.names(truth, alone))
		shares = &s.Weights
	}
	for i, item := range truth.Items {
		estimate := party.Estimate.item(i)
		guess := party.Guess.item(i)
		shares.noteShare(item.Share, estimate.Share, guess.Share)
		shares.noteShare(item.EarlyShare, estimate.EarlyShare, guess.EarlyShare)
		s.DueDates.noteDate(item.Due, estimate.Due, guess.Due)
		s.WindowStarts.noteDate(item.WindowStart, estimate.WindowStart, guess.Due)
	}
	return s
}

func (c *Count) noteShare(truth, estimate, guess float64) {
	if truth > 0 && truth < 1 {
		c.noteNumber(truth, &estimate, &guess, shareTolerance)
	}
}

// noteDate falls back on the guess, since whoever audits has the final schedule too.
func (c *Count) noteDate(truth, estimate, guess *float64) {
	if truth != nil {
		c.noteNumber(*truth, cmp.Or(estimate, guess), guess, tolerance)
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
	return errorOf(estimate, truth) <= share
}
