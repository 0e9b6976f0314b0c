package e2e

import (
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// packetSize is small, so that even a slow cable delivers something every few milliseconds.
const packetSize = 4 << 10

// cable is one party's link to the broker. It can be slow, be cut, or lose everything without a word.
type cable struct {
	url     string
	traits  cableTraits
	carried atomic.Int64 // bytes, both ways

	mu    sync.Mutex
	calls []*call
}

type cableTraits struct {
	bitsPerSecond int           // each way; 0 for no limit
	delay         time.Duration // of each packet
}

// call is one connection over a cable.
type call struct {
	near, far net.Conn
	isOver    atomic.Bool
}

func (c *call) end() (wasAlive bool) { return !c.isOver.Swap(true) }

func layCable(t testing.TB, brokerURL string, traits cableTraits) *cable {
	listener := value(net.Listen("tcp", "127.0.0.1:0"))
	c := &cable{url: "tls://" + listener.Addr().String(), traits: traits}
	t.Cleanup(func() {
		listener.Close()
		c.cut()
	})
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			c.connect(near, hostAndPort(brokerURL))
		}
	}()
	return c
}

func (c *cable) flag() string { return "--broker-url=" + c.url }

func (c *cable) connect(near net.Conn, broker string) {
	far, err := net.Dial("tcp", broker)
	if err != nil {
		near.Close()
		return
	}
	one := &call{near: near, far: far}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.calls = append(c.calls, one)
	go c.carry(one, near, far)
	go c.carry(one, far, near)
}

func (c *cable) carry(one *call, to, from net.Conn) {
	for packet := make([]byte, packetSize); ; {
		n, err := from.Read(packet)
		switch {
		case one.isOver.Load():
			return // not even the end of the connection gets through
		case err != nil:
			one.end()
			to.Close()
			from.Close()
			return
		}
		time.Sleep(c.traits.timeFor(n))
		c.carried.Add(int64(n))
		_, _ = to.Write(packet[:n]) // the other direction notices a failure
	}
}

func (t cableTraits) timeFor(bytes int) time.Duration {
	if t.bitsPerSecond == 0 {
		return t.delay
	}
	return t.delay + time.Duration(8*bytes)*time.Second/time.Duration(t.bitsPerSecond)
}

// cut ends the connections, and both sides are told. It reports whether there were any.
func (c *cable) cut() (hasStruck bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, one := range c.calls {
		hasStruck = one.end() || hasStruck
		one.near.Close()
		one.far.Close()
	}
	c.calls = nil
	return hasStruck
}

// blackHole makes the connections carry nothing more, as a firewall does that has forgotten them. New ones work.
// It reports whether there were any.
func (c *cable) blackHole() (hasStruck bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, one := range c.calls {
		hasStruck = one.end() || hasStruck
	}
	return hasStruck
}

// sideBySide runs subtests that mostly wait, without taking a place each among the parallel tests.
func sideBySide(t *testing.T, subtests map[string]func(*testing.T)) {
	var running sync.WaitGroup
	for name, subtest := range subtests {
		running.Go(func() { t.Run(name, subtest) })
	}
	running.Wait()
}
