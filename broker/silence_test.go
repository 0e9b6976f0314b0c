package broker

import (
	"errors"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nats-io/nats.go"
)

// The clock is synctest's, so these minutes take no time.
func TestALinkLastsWhileBytesMoveEitherWay(t *testing.T) {
	const steps = 20
	trickle := func(step func([]byte) (int, error), pause time.Duration) error {
		for range steps {
			time.Sleep(pause)
			if _, err := step(make([]byte, 1)); err != nil {
				return err
			}
		}
		return nil
	}
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		conn := watchForSilence(near)
		defer conn.Close()
		go func() {
			if trickle(far.Write, longestSilence/2) == nil {
				_ = trickle(far.Read, longestSilence/2) // the other side reports a failure
			}
		}()
		if _, err := io.ReadFull(conn, make([]byte, steps)); err != nil {
			t.Fatalf("a slow download ends with %v", err)
		}
		if err := trickle(conn.Write, 0); err != nil {
			t.Fatalf("a slow upload ends with %v", err)
		}
		if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, nats.ErrStaleConnection) {
			t.Fatalf("silence ends with %v", err)
		}
	})
}
