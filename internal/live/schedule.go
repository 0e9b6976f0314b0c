package live

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

const (
	// refreshEvery is as often as a person can follow.
	refreshEvery = 500 * time.Millisecond
	// unwatchedEvery leaves something to show a browser that comes while the search is held up.
	unwatchedEvery = 5 * time.Second
	// restFactor slows the page down for a large shop, so that neither sampling nor drawing takes over 2% of a core.
	restFactor = 50
)

// Reader is the party's own side of a shop.
type Reader struct {
	Shop   *schedule.Shop
	Labels scenarios.Labels
	Aims   scenarios.Mix
	Jobs   []scenarios.JobTerms
	// Before and BeforeShop are those of a [report.Negotiation].
	Before     []schedule.Row
	BeforeShop *schedule.Shop
	// Judge is used only on the goroutine that calls [Page.Lead].
	Judge objective.Judge
}

// drawing is a schedule, which is drawn once if a browser asks for it.
type drawing struct {
	Title      string
	PastLimits bool
	result     *agreement.Result
	digest     string // of a proposal only
	glimpse    func() (report.Glimpse, error)
}

func (p *Page) newDrawing(title string, r Reader, result *agreement.Result, cost float64) *drawing {
	own := report.Party{Name: p.party, Aims: r.Aims, Jobs: r.Jobs, Cost: cost}
	n := report.Negotiation{Title: title, Shop: r.Shop, Result: result, Reader: p.party, Labels: r.Labels, Parties: []report.Party{own}}
	n.Before = r.Before
	n.BeforeShop = r.BeforeShop
	return &drawing{Title: title, result: result, glimpse: sync.OnceValues(n.Glimpse)}
}

// sampler paces [Page.Lead]. It belongs to the agent's goroutine.
type sampler struct {
	at   time.Time
	took time.Duration
}

// WantsLeader reports whether it is time for [Page.Lead].
func (p *Page) WantsLeader() bool {
	if p == nil {
		return false
	}
	pause := unwatchedEvery
	if p.watchers.Load() > 0 {
		pause = refreshEvery
	}
	return time.Since(p.sampler.at) >= max(pause, restFactor*p.sampler.took)
}

// Lead shows the schedule that leads the search, unless it still misses a deadline. It does not keep the chromosome.
func (p *Page) Lead(r Reader, leader schedule.Chromosome) {
	began := time.Now()
	defer func() { p.sampler = sampler{at: began, took: time.Since(began)} }()
	plan := r.Shop.DecodeRest(leader)
	if r.Shop.Check(plan) != nil {
		return
	}
	rows := r.Shop.Rows(plan)
	if shown := p.snapshot().schedule; shown != nil && slices.Equal(shown.result.Schedule, rows) {
		return
	}
	appraisal, err := objective.AppraiseOne(r.Judge, r.Shop.Outcome(plan))
	if err != nil {
		return // a fault of the objective comes to light in the search
	}
	if appraisal.Unpriced {
		appraisal.Cost = math.NaN()
	}
	d := p.newDrawing("Leading schedule", r, &agreement.Result{Schedule: rows}, appraisal.Cost)
	d.PastLimits = !appraisal.Acceptable()
	p.update(func(s *state) { s.schedule = d })
}

// Propose shows the schedule that is to be signed.
func (p *Page) Propose(r Reader, proposal agreement.Proposal) {
	p.update(func(s *state) {
		result := *proposal.Result // the agent goes on to sign its own
		s.stage = Signing
		s.schedule = p.newDrawing("Proposed schedule", r, &result, proposal.Cost)
		s.schedule.digest = proposal.Digest
	})
}

// Agree shows the signed result.
func (p *Page) Agree(r Reader, result *agreement.Result, cost float64) {
	p.update(func(s *state) {
		s.stage = agreed
		s.agreements++
		s.schedule = p.newDrawing("Agreed schedule", r, result, cost)
	})
}
