package e2e

import (
	"io"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// negotiateAtADistance puts the broker halfway between the parties, so each way of each link adds a quarter of the round trip.
func negotiateAtADistance(t testing.TB, scenario string, roundTrip time.Duration, shopFlags ...string) *deployment {
	d, url := deployAtADistance(t, scenario, roundTrip)
	d.start("tally", url)
	d.start("jobshop", append(shopFlags, url)...).exits(0)
	return d
}

func deployAtADistance(t testing.TB, scenario string, roundTrip time.Duration) (d *deployment, urlFlag string) {
	d = deploy(t, scenario, 1)
	d.start("broker").logs("is up")
	urlFlag = "--broker-url=" + distantLink(t, d.urls[0], roundTrip/4)
	d.startConsumers(urlFlag)
	return d, urlFlag
}

func TestThePlanFollowsTheMeasuredDelayAndOutlastsARestart(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	d, distant := deployAtADistance(t, scenario, 100*time.Millisecond)
	shop := d.start("jobshop", distant).logs("walking")
	shop.kill()
	stated := regexp.MustCompile(`--delay (\w+) repeats`).FindStringSubmatch(shop.stderr.String())
	if stated == nil {
		t.Fatalf("the shop has not noticed the delay:\n%s", &shop.stderr)
	}

	// Now the shop is near the broker, and would measure half as much.
	d.start("jobshop").exits(0, "resuming")
	result := d.result("jobshop")
	if result.Rounds != 200 {
		t.Errorf("the negotiation took %d rounds, not the 200 of a long delay", result.Rounds)
	}
	sameSchedule(t, result.Schedule, undisturbed(t, scenario, "--delay", stated[1]))
}

// distantLink returns the URL of a relay to the broker that holds all bytes back, both ways.
func distantLink(t testing.TB, url string, delay time.Duration) string {
	listener := value(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far := value(net.Dial("tcp", strings.TrimPrefix(url, "tls://")))
			go relay(near, far, delay)
			go relay(far, near, delay)
		}
	}()
	return "tls://" + listener.Addr().String()
}

func relay(to io.WriteCloser, from io.Reader, delay time.Duration) {
	type packet struct {
		data []byte
		due  time.Time
	}
	underWay := make(chan packet, 4096)
	defer close(underWay)
	go func() {
		defer to.Close()
		for p := range underWay {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.data)
		}
	}()
	for buffer := make([]byte, 64<<10); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		underWay <- packet{slices.Clone(buffer[:n]), time.Now().Add(delay)}
	}
}
