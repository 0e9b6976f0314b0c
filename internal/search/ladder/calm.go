package ladder

import (
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// A renegotiation sets out from the agreement in force, and each candidate pays a toll for
// the operations that it moves. So it is short, and changes only what is worth changing.

const (
	// upheaval is the share of its range that each party is taken to lose if every operation moves.
	upheaval = 0.05
	// Past mostMoved of the operations a plan is hardly the same one, and the toll rises by steepToll besides.
	mostMoved, steepToll = 0.33, 6
	// A planner takes in so many moves at a glance, so in a short plan the steep toll begins only past them.
	fewMoves = 8
	// A renegotiation takes these shares of a first negotiation's rounds and batch. Its one
	// chain gains more from many small rounds than from few large ones.
	calmRounds, calmBatch = 0.6, 0.33
	// The walks take this share of its rounds.
	calmWalk = 0.03
	// The tolls keep the climb near the anchor, so it can be as hot as any. In a version 1 shop it ends a little warmer, for being shorter.
	calmCold = 0.015
)

// Anchored returns the parameters for a renegotiation of the same shop.
func (p Params) Anchored(anchor *calm.Anchor) Params {
	p.Anchor = anchor
	if !p.Blind { // whose rounds are few already
		p.Rounds = max(min(p.Rounds, fewestRoundsWithHolds), int(calmRounds*float64(p.Rounds)))
		p.Batch = max(leastBatch, int(calmBatch*float64(p.Batch)))
	}
	return p
}

func (p plan) calmed(params Params) plan {
	p.evolution.Generations = 0
	p.walkRounds = int(calmWalk * float64(params.Rounds))
	p.chains = 1
	p.cooling.Cold = calmCold
	return p
}

// tollsOf returns what some schedules pay for their disturbance, or nil without an anchor.
func (c *Chair) tollsOf(schedules []schedule.Chromosome) (tolls []protocol.Millionths) {
	if c.params.Anchor == nil {
		return nil
	}
	for _, s := range schedules {
		tolls = append(tolls, toll(c.params.Anchor, c.params.Anchor.DisturbanceOf(c.shop, s)))
	}
	return tolls
}

func (r *round) tolls(anchor *calm.Anchor) []protocol.Millionths {
	tolls := make([]protocol.Millionths, len(r.candidates))
	for i, c := range r.candidates {
		tolls[i] = toll(anchor, c.disturbance)
	}
	return tolls
}

func toll(anchor *calm.Anchor, disturbance float64) protocol.Millionths {
	excess := max(0, disturbance-max(mostMoved, anchor.ShareOf(fewMoves)))
	return protocol.ToMillionths(min(1, float64(upheaval*disturbance)+float64(steepToll*excess)))
}

// anchoredStarts returns the anchor's order of work with more or less waiting, or nil without an anchor.
// The anchor holds every operation until its agreed time, which would keep any job from using room that a move makes.
func (c *Chair) anchoredStarts() []schedule.Chromosome {
	anchor := c.params.Anchor
	if anchor == nil {
		return nil
	}
	eager := anchor.Start
	eager.Holds = nil
	eager.StartLate = c.shop.Version >= 2
	if !eager.StartLate {
		return []schedule.Chromosome{eager}
	}

	// This one completes every job just when the anchor does.
	punctual := eager
	punctual.Holds = make([]schedule.Time, c.shop.NumOperations())
	agreed, soonest := c.shop.Decode(anchor.Start), c.shop.Decode(eager)
	for _, job := range timing.Of(c.shop).Jobs {
		if start := agreed[job.Last].Start; start > soonest[job.Last].Start {
			punctual.Holds[job.Last] = min(start, schedule.Time(timing.Of(c.shop).LatestHold))
		}
	}
	if slices.Max(punctual.Holds) == 0 {
		punctual.Holds = nil
	}
	return mechanism.Distinct([]schedule.Chromosome{eager, punctual})
}
