package audit

import (
	"math"

	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Version is the version of a [Report] in JSON.
const Version = 1

// Report is what one party's recordings give away.
type Report struct {
	Version     int    `json:"version"`
	Party       string `json:"party"`       // whose recording it is
	Negotiation string `json:"negotiation"` // the last of those pooled; empty in a simulation
	// Negotiations counts those pooled. LeftOut says of each other one why it could not be.
	Negotiations int       `json:"negotiations"`
	LeftOut      []string  `json:"left_out,omitempty"`
	Blind        bool      `json:"blind"` // all of them
	Crafting     *Crafting `json:"crafting,omitempty"`
	// Concluded says that the recording holds the final schedule.
	Concluded bool `json:"concluded"`
	// Schedules counts those read, and Contests those whose winners are all that is known of them.
	Schedules int     `json:"schedules"`
	Contests  int     `json:"contests"`
	Parties   []Party `json:"parties"`
	Score     *Score  `json:"score,omitempty"`

	clock schedule.Clock
}

// Crafting describes a simulation of a shop that crafts its candidates.
type Crafting struct {
	Discreet bool `json:"discreet"`
	// Requests counts those whose answers the shop used, over all consumers and negotiations.
	Requests int `json:"requests"`
}

// Party is what the recording says of one party.
type Party struct {
	Name     string `json:"name"`
	Evidence Source `json:"evidence"`
	Estimate *Terms `json:"estimate,omitempty"`
	// The rest is set if the party's private file was given. Guess comes from the final schedule alone.
	Truth *Terms `json:"truth,omitempty"`
	Guess *Terms `json:"guess,omitempty"`
	Score *Score `json:"score,omitempty"`
	// Blur is set if that file has one. Blurred is what the party negotiated with, if the blur's secret was given too.
	Blur    *Blur  `json:"blur,omitempty"`
	Blurred *Terms `json:"blurred,omitempty"`
}

// Source names the evidence behind an estimate.
type Source string

// The sources.
const (
	Rankings Source = "rankings" // the party's own, or its favourites in order
	Winners  Source = "winners"
	Nothing  Source = "nothing"
)

// Indifferent stands for the objective of a party to which all the recording's schedules cost the same.
const Indifferent scenarios.Objective = "indifferent"

// Unknown stands for an objective that is neither a built-in one nor a mix of two.
const Unknown scenarios.Objective = "unknown"

// Terms is a party's objective, as far as the schedules of a recording can show it.
type Terms struct {
	Objective scenarios.Objective `json:"objective"`
	// Mix names the objectives of one that is mixed, in alphabetical order.
	Mix []scenarios.Objective `json:"mix,omitempty"`
	// Misfit is set if the objective is Unknown. The items are then those of the nearest.
	Misfit *Misfit `json:"misfit,omitempty"`
	// Items has a consumer's jobs, or the shop's machines. It is empty for an objective without weights or rates.
	Items []Item `json:"items,omitempty"`
}

// Misfit says how near the audit came to a consumer's rankings.
type Misfit struct {
	Nearest scenarios.Objective `json:"nearest"`
	// Contradicted is the share of the pairs of schedules that the nearest orders otherwise than the consumer did.
	Contradicted float64 `json:"contradicted"`
}

// Item is what one job or machine means to its party.
type Item struct {
	Name string `json:"name"`
	// Share is the job's weight, or the machine's idle rate, over the party's total.
	// One that costs the same in every schedule has none.
	Share float64 `json:"share"`
	// Due is in the scenario's unit, and set only if it is in range.
	Due *float64 `json:"due,omitempty"`
	// EarlyShare and WindowStart are the same for the early side of a job that is
	// wanted just in time. Its window starts at its due date less its length.
	EarlyShare  float64  `json:"early_share,omitempty"`
	WindowStart *float64 `json:"window_start,omitempty"`
}

// describe puts a theory in the scenario's own terms.
func (e *evidence) describe(party int, th *theory) *Terms {
	terms := &Terms{Objective: th.objective(), Mix: th.mixed()}
	total := 0.0
	if !hasItems(th.kind) {
		return terms
	}
	names := e.itemNames(party)
	for i, name := range names {
		item := Item{Name: name}
		item.Share, _ = e.visible(th.terms[i])
		_, item.Due = e.visible(th.dating(th.terms[i]))
		if th.kind.Windowed {
			item.EarlyShare, item.WindowStart = e.visible(th.terms[len(e.shop.JobsOf(party))+i])
		}
		terms.Items = append(terms.Items, item)
		total += item.Share + item.EarlyShare
	}
	total = max(total, math.SmallestNonzeroFloat64)
	for i := range terms.Items {
		terms.Items[i].Share /= total
		terms.Items[i].EarlyShare /= total
	}
	return terms
}

// visible returns a term's weight and due date, as far as they have an effect in the recording.
func (e *evidence) visible(t *term) (weight float64, due *float64) {
	if e.matters(t) {
		weight = t.weight
	}
	if t.dated() && e.ranges[t.column].surrounds(t.due) && (weight > 0 || !e.onPart(t)) {
		due = new(t.due / float64(e.shop.Clock.PerUnit))
	}
	return weight, due
}

func (e *evidence) itemNames(party int) (names []string) {
	if party == len(e.shop.Consumers) {
		return e.shop.Machines
	}
	for _, job := range e.subject.JobsOf(party) {
		names = append(names, e.shop.Jobs[job].Name)
	}
	return names
}
