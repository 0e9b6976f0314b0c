package jobshop

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Renegotiation makes a negotiation replace an agreement. The kit's files hold the shop as it is now.
// Work that has started stands, and the rest moves only for a gain that is worth the disturbance.
type Renegotiation struct {
	// From is the path of the agreement in force, or of its folder.
	From string
	// Now is a number in the scenario's unit, or a date.
	Now string
	// Progress, if set, is the path of a table of what really happened.
	Progress string
	// Freeze, if set, is a length of time such as "8". The operations that were to start so soon keep their machines and their order.
	Freeze string
	// FloorPrevious leaves no party worse off than by carrying on with the agreement, new jobs last.
	FloorPrevious bool
	// Reopen searches even if no party has any news.
	Reopen bool
	// Afresh plans the remaining work without regard to the agreement.
	Afresh bool
}

// Check returns why the renegotiation cannot be run with a search, or nil if it can.
// It reads its files, and returns the shop as they leave it, with a warning for each doubt.
func (r Renegotiation) Check(public *scenarios.Public, search Search) (resumed *schedule.Shop, warnings []string, err error) {
	kept, err := archive.Open(r.From)
	if err != nil {
		return nil, nil, err
	}
	s, err := r.read(public, search, kept)
	if err != nil {
		return nil, nil, err
	}
	return s.Shop, s.Warnings, nil
}

// sequel is a renegotiation whose files have been read.
type sequel struct {
	Renegotiation
	*replan.Situation
	freeze float64
	// othersHaveNews is set in the lobby, by a consumer whose terms have changed.
	othersHaveNews bool
}

func (r Renegotiation) read(public *scenarios.Public, search Search, kept archive.Archive) (s *sequel, err error) {
	switch {
	case r.FloorPrevious && search.hasFloor():
		return nil, errors.New("there can be only one floor")
	case r.Freeze != "" && (r.Afresh || search.Mechanism == GDOA):
		return nil, errors.New("--freeze keeps a part of the agreement, so it goes with neither --afresh nor the gdoa mechanism, which start anew")
	case r.Freeze != "" && search.hasFloor():
		return nil, errors.New("--freeze goes with no floor but previous, since any other may move the frozen operations")
	}
	s = &sequel{Renegotiation: r}
	if r.Freeze != "" {
		if s.freeze, err = public.Length("--freeze", r.Freeze); err != nil {
			return nil, err
		}
	}
	request := replan.Request{From: r.From, Now: r.Now, Progress: r.Progress}
	if s.Situation, err = request.Read(public, kept); err != nil {
		return nil, err
	}
	if r.FloorPrevious {
		if err := s.Shop.Check(s.Shop.DecodeRest(s.carriedOn())); err != nil {
			return nil, fmt.Errorf("carrying on cannot be the floor, since it is not feasible: %w", err)
		}
	}
	return s, nil
}

func (s *sequel) carriedOn() schedule.Chromosome {
	return replan.CarryOn(s.Shop, s.Previous.Schedule).Chromosome
}

// readSequel reads the renegotiation that the config asks for.
func (c *chair) readSequel(public *scenarios.Public) (*sequel, error) {
	r := *c.Renegotiation
	s, err := r.read(public, c.Search, c.archive)
	if err != nil {
		return nil, err
	}
	// From may be Out's own result. If the shop was stopped while it handed out the next, that has taken its place.
	last := undelivered(c.Out, c.Kit.Keys)
	isRepeated := last != nil && last.Negotiation == s.Previous.Negotiation && last.Renegotiation != nil && last.Now == s.Situation.Renegotiation.Now
	if !isRepeated {
		return s, nil
	}
	replaced, isKept := c.archive.Find(last.Previous)
	if isKept && last.Problem == s.Shop.Digest() {
		r.From = replaced.Path
		return r.read(public, c.Search, c.archive)
	}
	return s, nil
}

// checkInForce keeps the shop from replacing one agreement twice, which would leave two in force.
func (c *chair) checkInForce() error {
	if c.sequel == nil {
		return nil
	}
	next, isReplaced := c.archive.Successor(c.sequel.Previous.Negotiation, c.Kit.Key)
	if isReplaced && next.Negotiation != c.store.Negotiation {
		latest, _ := c.archive.Latest(c.Kit.Key)
		return fmt.Errorf("%s has been replaced already; the agreement in force is %s", c.sequel.From, latest.Path)
	}
	return nil
}

// addSequel makes an invitation to a shop, or to an excerpt of it, one to the renegotiation, if this is one.
func (c *chair) addSequel(invite *protocol.Invite, shop *schedule.Shop) (err error) {
	past, isResumed := shop.Past()
	if !isResumed {
		return nil
	}
	invite.Version = protocol.NewestVersion
	invite.Requires = append(invite.Requires, protocol.Renegotiation)
	link := c.sequel.Situation.Renegotiation
	invite.Sequel = protocol.Sequel{Previous: link.Previous, PreviousDigest: link.PreviousDigest}
	for _, entry := range c.archive.Chain(link.Previous) {
		if entry.Previous != "" && len(invite.Sequel.Earlier) < protocol.MaxEarlier {
			invite.Sequel.Earlier = append(invite.Sequel.Earlier, entry.Previous)
		}
	}
	invite.Sequel.Past, err = json.Marshal(past)
	return err
}

// standsAsItIs returns the outcome of a renegotiation that has nothing to search for, or else nil.
func (c *chair) standsAsItIs() (*mechanism.Outcome, error) {
	s := c.sequel
	if s == nil || c.store.Search != nil {
		return nil, nil
	}
	ownNews, err := consent.JobShopTerms(c.terms).ChangedSince(s.Previous.Negotiation, c.Kit.Dir, c.Out, archive.HomeOf(s.From))
	if err != nil {
		return nil, err
	}
	switch {
	case c.shop.Rest().NumOperations() == 0:
		c.log.Warn().Msg("all the work has started, so nothing is left to plan")
	case s.Reopen || s.Afresh || c.hasFloor() || ownNews || s.othersHaveNews || s.HasNews():
		return nil, nil
	default:
		c.log.Warn().Msg("no party has any news, so the schedule stays as it is; --reopen searches all the same")
	}
	plan := s.carriedOn()
	return &mechanism.Outcome{Winner: plan, History: []mechanism.Milestone{{Leader: plan}}}, nil
}

// anchor returns what the search is to stay near, or nil.
func (c *chair) anchor() (*calm.Anchor, error) {
	if s := c.sequel; s != nil && !s.Afresh && c.Mechanism == Ladder {
		return s.Anchor(s.freeze, c.Seed)
	}
	return nil, nil
}
