package jobshop

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/parley/parley/broker"
)

// NATS delivers a message at most once, so the shop makes up for losses. While
// an answer is overdue it sends probes, which cost a busy party nothing, and it
// repeats the request only when the answer to a probe shows a loss.
const (
	// firstProbe is longer than most rounds take, so that few have a probe.
	firstProbe = 250 * time.Millisecond
	// firstLobbyProbe is short, since parties that start with the shop often miss its first invitation.
	firstLobbyProbe = 20 * time.Millisecond
	// Each pause is probeBackoff times the last, up to slowestProbe, which is the longest that a loss goes unnoticed.
	probeBackoff = 1.5
	slowestProbe = 500 * time.Millisecond

	// The log names those who are overdue once a person would begin to wonder, and then seldom.
	firstReminder = 2 * time.Second
	remindEvery   = 30 * time.Second
)

// timers is what a wait for answers knows of the clock.
type timers struct {
	// When the broker was last seen to be within reach, and out of it. At first both are the start of the wait.
	reachable, unreachable time.Time
	nextReminder           time.Time
}

// await returns once no peer is left to wait for. It wakes for news of a peer, and for each probe.
func (n *network) await(ctx context.Context, x *exchange) error {
	began := time.Now()
	clock := &timers{reachable: began, unreachable: began, nextReminder: began.Add(firstReminder)}
	pause := firstProbe
	if x.request == n.invitation {
		pause = firstLobbyProbe
	}
	probe := time.NewTimer(min(pause, n.Patience))
	defer probe.Stop()
	for {
		select {
		case <-ctx.Done():
			return errors.Join(context.Cause(ctx), n.noteConfirmations(x))
		case <-x.changed:
		case now := <-probe.C:
			if err := n.chase(x, clock, now); err != nil {
				return err
			}
			pause = min(time.Duration(float64(pause)*probeBackoff), slowestProbe)
			probe.Reset(pause)
		}
		isDone, err := n.repeat(ctx, x)
		n.rejectCopies(x)
		err = errors.Join(err, n.noteApprovals(x), n.noteConfirmations(x))
		if err != nil || isDone {
			return err
		}
	}
}

// chase gives up on the peers whose time is up, and probes the others. Time without a broker is nobody's silence.
func (n *network) chase(x *exchange, clock *timers, now time.Time) error {
	if n.conn.IsClosed() {
		return broker.WhyDown(n.conn)
	}
	if !n.conn.IsConnected() {
		patience := n.longestPatience(x)
		if now.Sub(clock.reachable) > patience {
			return fmt.Errorf("the broker has been out of reach for %v: %w", patience, broker.WhyDown(n.conn))
		}
		clock.unreachable = now
		return nil
	}
	clock.reachable = now
	x.noteProgress(now)
	n.abandon(x, clock.unreachable, now)
	n.probe(x)
	if now.After(clock.nextReminder) {
		hasReminded := n.remind(x)
		if hasReminded {
			clock.nextReminder = now.Add(remindEvery)
		}
	}
	return nil
}

// probe asks after the answers that are overdue. A request that is still being sent cannot have been missed.
func (n *network) probe(x *exchange) {
	var probes []parcel
	x.mu.Lock()
	for p, w := range x.waiting {
		if !w.isSending {
			w.resent = false
			probes = append(probes, n.probeFor(p, x.serial, w.attempt))
		}
	}
	x.mu.Unlock()
	for _, probe := range probes {
		n.publish(probe)
	}
}

// remind logs whom the shop is waiting for, and reports whether there is anyone.
func (n *network) remind(x *exchange) bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	var receiving, overdue []string
	for _, p := range n.withTally(n.consumers) {
		w := x.waiting[p]
		switch {
		case w == nil, w.reply.pending: // that has been logged, and may last for days
		case w.isSending && (w.isMoving || !p.recipient.OwesReceipt()):
			receiving = append(receiving, p.name)
		default:
			overdue = append(overdue, p.name)
		}
	}
	if receiving != nil {
		n.log.Info().Msgf("still sending a %s message to %s", x.request.Kind(), strings.Join(receiving, ", "))
	}
	if overdue != nil {
		n.log.Info().Msgf("waiting for %s", strings.Join(overdue, ", "))
	}
	return receiving != nil || overdue != nil
}
