package ladder

import "time"

const (
	// waiting is how long the rounds of a negotiation may spend on the way. With the
	// round trips of its opening, its reviews and its close, that comes to about 20 s.
	waiting = 16 * time.Second
	// fewestDelayedRounds still leave the climb time to cool.
	fewestDelayedRounds = 200
	// fullestBatch is how many times larger a batch may grow. A round takes only so many steps, however many it is offered.
	fullestBatch = 2
)

// Delayed returns the parameters for parties whose round trip takes so long: fewer rounds, of larger batches.
func (p Params) Delayed(roundTrip time.Duration) Params {
	if roundTrip <= 0 {
		return p
	}
	rounds := min(p.Rounds, max(fewestDelayedRounds, int(waiting/roundTrip)))
	p.Batch = min(fullestBatch*p.Batch, p.Batch*p.Rounds/rounds)
	p.Rounds = rounds
	return p
}
