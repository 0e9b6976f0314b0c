package broker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"
)

const (
	redialEvery = 200 * time.Millisecond
	// quietAttempts spares the log a broker that was started at the same moment.
	quietAttempts = 2
)

// Connect waits until the broker is up, and returns a connection that from
// then on reconnects for ever. It logs to the logger of ctx.
//
// The connection closes by itself only with [ErrRefused] or [ErrDropped]. The
// context returned ends then, with that cause, or when ctx does.
func (k *Kit) Connect(ctx context.Context) (*nats.Conn, context.Context, error) {
	nodes, err := parseURLs(k.URLs)
	if err != nil {
		return nil, nil, err
	}
	l, err := newLink(k, nodes, zerolog.Ctx(ctx))
	if err != nil {
		return nil, nil, err
	}
	if _, err := k.authorities(); err != nil {
		return nil, nil, err
	}
	connected, disconnect := context.WithCancelCause(ctx)
	options := append(l.options(), k.securityOptions(nodes[0].webSocket)...)
	options = append(options, nats.ClosedHandler(func(conn *nats.Conn) { disconnect(WhyDown(conn)) }))
	conn, err := l.connect(ctx, options)
	if err != nil {
		disconnect(err)
		return nil, nil, err
	}
	return conn, connected, nil
}

func (l *link) connect(ctx context.Context, options []nats.Option) (*nats.Conn, error) {
	urls := strings.Join(l.kit.URLs, ",")
	for attempt, began := 1, time.Now(); ; attempt++ {
		conn, err := nats.Connect(urls, options...)
		if err == nil {
			l.succeeded()
			return conn, nil
		}
		cause := l.failed(err)
		if _, isLasting := errors.AsType[lasting](cause); isLasting || l.isRefused() {
			return nil, cause
		}
		isSlow := attempt > quietAttempts || time.Since(began) > quietAttempts*redialEvery
		if isSlow && !errors.Is(cause, ErrRefused) && l.isNews(cause) {
			l.log.Info().Str("url", urls).AnErr("cause", cause).Msg("waiting for the broker")
		}
		select {
		case <-ctx.Done():
			return nil, fmt.Errorf("no broker at %s (%s): %w", urls, cause.Error(), context.Cause(ctx))
		case <-time.After(redialEvery):
		}
	}
}

func (l *link) options() []nats.Option {
	options := []nats.Option{
		nats.Name(l.kit.Token()),
		nats.CustomInboxPrefix(l.kit.inbox()),
		nats.SetCustomDialer(l),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(redialEvery),
		nats.ReconnectJitter(redialEvery/4, redialEvery/4),
		nats.PingInterval(pingEvery),
		nats.MaxPingsOutstanding(math.MaxInt), // a [watchedConn] judges the link instead
		// The client would give up on a whole cluster for one node that has an older list of members.
		nats.IgnoreAuthErrorAbort(),
		nats.DisconnectErrHandler(l.onDisconnect),
		nats.ReconnectErrHandler(l.onFailedReconnect),
		nats.ReconnectHandler(l.onReconnect),
		nats.ErrorHandler(l.onError),
	}
	if l.otherProxy != nil { // behind a firewall, only the proxy may know the broker's name
		options = append(options, nats.SkipHostLookup())
	}
	return options
}

func (l *link) onDisconnect(_ *nats.Conn, err error) {
	if err != nil {
		l.log.Warn().Err(err).Msg("lost the broker; reconnecting")
	}
}

// onFailedReconnect gives up only on a refusal. Anyone on the path can show a
// wrong certificate, and that must not be enough to stop an agent.
func (l *link) onFailedReconnect(conn *nats.Conn, err error) {
	cause := l.failed(err)
	switch {
	case l.isRefused():
		conn.Close()
	case !errors.Is(cause, ErrRefused) && l.isNews(cause):
		l.log.Warn().AnErr("cause", cause).Msg("cannot reconnect yet")
	}
}

func (l *link) onReconnect(conn *nats.Conn) {
	l.succeeded()
	l.log.Info().Str("url", conn.ConnectedUrlRedacted()).Msg("reconnected")
}

// onError logs what is reported nowhere else, such as a breach of permissions. Failures to reconnect come here too.
func (l *link) onError(conn *nats.Conn, _ *nats.Subscription, err error) {
	if !conn.IsReconnecting() && !isRefusal(err) && l.isNews(err) {
		l.log.Warn().Err(err).Msg("broker error")
	}
}
