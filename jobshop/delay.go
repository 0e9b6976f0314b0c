package jobshop

import (
	"context"
	"slices"
	"time"
)

const (
	// The shop times each consumer's round trip up to delayProbes times, and believes the shortest,
	// which a busy moment cannot lengthen. With fewer than fewestAnswers it assumes no delay.
	delayProbes   = 8
	fewestAnswers = 3
	// longestDelay is how long it waits for one answer.
	longestDelay = 2 * time.Second
	// A shorter round trip than leastDelay counts as none.
	leastDelay = 15 * time.Millisecond
)

// plannedDelays lie far apart, so that the same links nearly always get the same plan, and a seed repeats.
var plannedDelays = []time.Duration{25 * time.Millisecond, 50 * time.Millisecond, 100 * time.Millisecond}

// settleDelay fixes the delay that a new search plans for. A resumed one keeps its own.
func (c *chair) settleDelay(ctx context.Context) {
	switch {
	case c.store.Search != nil:
	case c.Delay != nil:
		c.store.Delay = *c.Delay
	case c.Mechanism == GDOA || c.Blind || c.Rounds > 0: // their rounds do not follow the delay
	default:
		measured := c.network.slowestRoundTrip(ctx)
		c.store.Delay = plannedDelay(measured)
		if c.store.Delay > 0 {
			c.log.Info().Msgf("a round trip takes %v, so the search takes fewer and fuller rounds; --delay %v repeats this plan, and --delay 0 searches longer",
				measured.Round(time.Millisecond), c.store.Delay)
		}
	}
}

// plannedDelay returns the nearest of the plannedDelays, by ratio.
func plannedDelay(measured time.Duration) time.Duration {
	if measured < leastDelay {
		return 0
	}
	for i, next := range plannedDelays[1:] {
		if measured.Seconds()/plannedDelays[i].Seconds() < next.Seconds()/measured.Seconds() {
			return plannedDelays[i]
		}
	}
	return plannedDelays[len(plannedDelays)-1]
}

// slowestRoundTrip times the consumers by roll calls. It leaves out those that are nearer than leastDelay.
func (n *network) slowestRoundTrip(ctx context.Context) (slowest time.Duration) {
	far := n.present()
	for range delayProbes {
		n.callAndWait(ctx, far)
		far = slices.DeleteFunc(far, func(p *peer) bool {
			quickest, answers := p.roll.quickest()
			return answers == 0 || quickest < leastDelay
		})
	}
	for _, p := range far {
		if quickest, answers := p.roll.quickest(); answers >= fewestAnswers {
			slowest = max(slowest, quickest)
		}
	}
	return slowest
}

func (n *network) callAndWait(ctx context.Context, peers []*peer) {
	ctx, cancel := context.WithTimeout(ctx, longestDelay)
	defer cancel()
	var answers []<-chan struct{}
	for _, p := range peers {
		number, answered := p.roll.call()
		n.publish(n.probeFor(p, n.asideSerial, number))
		answers = append(answers, answered)
	}
	for _, answered := range answers {
		select {
		case <-answered:
		case <-ctx.Done():
		}
	}
}
