package broker

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"
)

const (
	// refusalsForEachNode, one to a redial, outlast several of the broker's looks at its
	// members. A member that has just been enrolled may arrive before the broker has noticed.
	refusalsForEachNode = 8
	// repeatAfter is how long the log is spared a cause that it has had.
	repeatAfter = 30 * time.Second
)

// link dials for one connection, and knows why that is down.
type link struct {
	kit     *Kit
	log     *zerolog.Logger
	proxies map[string]*url.URL // by a node's host:port; nil for a direct connection
	// otherProxy is for the nodes that a cluster itself tells of.
	otherProxy *url.URL

	mu          sync.Mutex
	dialFailure error // of the latest dial
	trouble     error // why the latest attempt to connect failed
	refusals    int   // since the last success
	logged      map[string]bool
	loggedSince time.Time
}

func newLink(kit *Kit, nodes []address, log *zerolog.Logger) (*link, error) {
	l := &link{kit: kit, log: log, proxies: map[string]*url.URL{}}
	for _, node := range nodes {
		proxy, err := kit.access.proxyFor(node)
		if err != nil {
			return nil, err
		}
		l.proxies[node.String()] = proxy
		if proxy != nil {
			l.otherProxy = proxy
		}
	}
	return l, nil
}

// Dial makes the link a [nats.CustomDialer].
func (l *link) Dial(network, target string) (conn net.Conn, err error) {
	proxy, isListed := l.proxies[target]
	if !isListed {
		proxy = l.otherProxy
	}
	if proxy == nil {
		conn, err = net.DialTimeout(network, target, nats.DefaultTimeout)
	} else {
		conn, err = tunnel(proxy, target)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.dialFailure = err
	if err != nil {
		return nil, err
	}
	// The client sets no deadline for a WebSocket's TLS handshake. It clears this one when it has connected.
	return watchForSilence(conn), conn.SetDeadline(time.Now().Add(nats.DefaultTimeout))
}

// failed notes an attempt to connect, and returns its real cause.
func (l *link) failed(err error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	status, isFromProxy := errors.AsType[proxyRefusal](err)
	switch {
	case isFromProxy && status.isLasting():
		err = lasting{err}
	case errors.Is(err, nats.ErrNoServers) && l.dialFailure != nil: // which does not say who refused the dial
		err = l.dialFailure
	case !errors.Is(err, l.dialFailure):
		err = l.kit.explain(err)
	}
	if errors.Is(err, ErrRefused) {
		l.refusals++
	}
	if !l.isRefusedLocked() || errors.Is(err, ErrRefused) {
		l.trouble = err
	}
	return err
}

func (l *link) succeeded() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.trouble = nil
	l.refusals = 0
	clear(l.logged)
}

// isRefused reports whether every node has had ample chance to admit the member.
func (l *link) isRefused() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.isRefusedLocked()
}

func (l *link) isRefusedLocked() bool { return l.refusals >= refusalsForEachNode*len(l.proxies) }

// isNews reports whether a cause should be logged, which it then counts as done.
func (l *link) isNews(cause error) bool {
	text := cause.Error()
	if failure, ok := errors.AsType[*net.OpError](cause); ok && failure.Source != nil {
		text = failure.Err.Error() // without this attempt's own port
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.loggedSince) > repeatAfter {
		l.logged = map[string]bool{}
		l.loggedSince = time.Now()
	}
	isNews := !l.logged[text]
	l.logged[text] = true
	return isNews
}

// WhyDown returns why a connection from [Kit.Connect] is closed, or has yet to reconnect. It is never nil.
func WhyDown(conn *nats.Conn) error {
	l, ok := conn.Opts.CustomDialer.(*link)
	if !ok {
		return nats.ErrDisconnected
	}
	isClosed := conn.IsClosed()
	lastError := conn.LastError()
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.isRefusedLocked(), !isClosed && l.trouble != nil:
		return l.trouble
	case !isClosed:
		return nats.ErrConnectionReconnecting
	case l.trouble == nil && isLastWord(lastError):
		return fmt.Errorf("%w: %w", ErrDropped, lastError)
	}
	return nats.ErrConnectionClosed
}

// survivable are the errors that a connection may still hold when its owner closes it.
var survivable = []error{nats.ErrPermissionViolation, nats.ErrSlowConsumer, nats.ErrMaxSubscriptionsExceeded, nats.ErrNoServers}

// isLastWord reports whether a closed connection's last error is the broker's reason for closing it.
func isLastWord(err error) bool {
	return err != nil && !isRefusal(err) && !slices.ContainsFunc(survivable, func(other error) bool { return errors.Is(err, other) })
}
