package broker

import (
	"net"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// A cut cable sends no error, so only silence reveals it. Pings make sure that an idle link is not silent.
	pingEvery      = 3 * time.Second
	longestSilence = 4 * pingEvery
	// blockedAfter tells a write that had to wait for the other end from one that only filled a buffer.
	blockedAfter = 100 * time.Millisecond
)

// watchedConn closes itself when the other end has shown no life for too long. The NATS
// client counts only the answers to its pings, which on a slow link queue behind the data.
type watchedConn struct {
	net.Conn
	watchdog  *time.Timer
	hasLapsed atomic.Bool
}

func watchForSilence(conn net.Conn) net.Conn {
	c := &watchedConn{Conn: conn}
	c.watchdog = time.AfterFunc(longestSilence, func() {
		c.hasLapsed.Store(true)
		_ = conn.Close() // the reader reports it
	})
	return c
}

func (c *watchedConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if n > 0 {
		c.watchdog.Reset(longestSilence)
	}
	return n, c.explain(err)
}

func (c *watchedConn) Write(p []byte) (int, error) {
	began := time.Now()
	n, err := c.Conn.Write(p)
	if err == nil && time.Since(began) > blockedAfter {
		c.watchdog.Reset(longestSilence)
	}
	return n, c.explain(err)
}

func (c *watchedConn) Close() error {
	c.watchdog.Stop()
	return c.Conn.Close()
}

func (c *watchedConn) explain(err error) error {
	if err != nil && c.hasLapsed.Load() {
		return nats.ErrStaleConnection
	}
	return err
}
