package broker

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/rs/zerolog"
)

const rosterPoll = 250 * time.Millisecond

// Server is a running embedded broker.
type Server struct {
	nats    *server.Server
	dir     string
	place   place
	options *server.Options
	stop    context.CancelFunc
	stopped chan struct{}

	url, webSocketURL string
}

// Start is [StartNode] with only [Node.Listen], which may be empty.
func Start(ctx context.Context, dir, listen string) (*Server, error) {
	return StartNode(ctx, dir, Node{Listen: listen})
}

// StartNode serves the broker's kit in dir until ctx ends or [Server.Close] is
// called, following changes to its members. If the kit has several URLs, it joins
// the nodes that serve copies of the kit at the others. It logs to the logger of ctx.
func StartNode(ctx context.Context, dir string, node Node) (*Server, error) {
	seen, _ := os.ReadFile(filepath.Join(dir, rosterFile)) // readRoster reports a failure
	r, err := readRoster(dir)
	if err != nil {
		return nil, err
	}
	s := &Server{dir: dir, stopped: make(chan struct{})}
	if s.place, err = node.place(r.URLs); err != nil {
		return nil, err
	}
	if s.options, err = s.place.serverOptions(dir); err != nil {
		return nil, err
	}
	isCluster := len(r.URLs) > 1
	if r.hasQueue() && isCluster {
		return nil, fmt.Errorf("%s: an experiment's queue needs a broker with one URL, and this has %d", filepath.Join(dir, rosterFile), len(r.URLs))
	}
	if r.hasQueue() {
		enableQueue(s.options, dir)
	}
	err = s.launch(r, zerolog.Ctx(ctx))
	switch {
	case err != nil && isCluster:
		return nil, fmt.Errorf("the broker cannot start as node %d of %d: %w", s.place.number, len(r.URLs), err)
	case err != nil:
		return nil, fmt.Errorf("the broker cannot start on %s: %w", cmp.Or(node.Listen, s.place.own().listen().String()), err)
	}
	s.noteURLs()
	ctx, s.stop = context.WithCancel(ctx)
	go s.followRoster(ctx, string(seen))
	if isCluster {
		go s.reportNodes(ctx)
	}
	return s, nil
}

// noteURLs joins the node's public name to the ports that the server has taken.
func (s *Server) noteURLs() {
	withPortOf := func(scheme, listener string) string {
		port := listener[strings.LastIndexByte(listener, ':')+1:]
		return scheme + "://" + net.JoinHostPort(s.place.own().host, port)
	}
	s.url = withPortOf("tls", s.nats.Addr().String())
	if s.place.webSocket != nil {
		s.webSocketURL = withPortOf("wss", s.nats.WebsocketURL())
	}
	if s.place.own().webSocket {
		s.url = s.webSocketURL
	}
}

// URL returns the address at which members reach the broker.
func (s *Server) URL() string { return s.url }

// WebSocketURL returns the broker's wss:// address, or nothing if it has none.
func (s *Server) WebSocketURL() string { return s.webSocketURL }

// Close stops the broker, and returns when it has stopped.
func (s *Server) Close() {
	s.stop()
	<-s.stopped
}

// optionsFor returns fresh options, since the server keeps and changes those it is given.
func (s *Server) optionsFor(r *roster) (*server.Options, error) {
	accounts, err := r.accountsConfig()
	if err != nil {
		return nil, err
	}
	options := s.options.Clone()
	// Only a configuration can give an account JetStream in a way that outlasts a reload.
	return options, options.ProcessConfigString(accounts)
}

func (s *Server) launch(r *roster, log *zerolog.Logger) error {
	options, err := s.optionsFor(r)
	if err != nil {
		return err
	}
	if s.nats, err = server.NewServer(options); err != nil {
		return err
	}
	logger := serverLog{log: log, fatal: make(chan error, 1)}
	s.nats.SetLogger(logger, false, false)
	s.nats.Start()
	for !s.nats.ReadyForConnections(rosterPoll) || len(logger.fatal) > 0 {
		if len(logger.fatal) > 0 {
			s.nats.Shutdown()
			return <-logger.fatal
		}
	}
	return nil
}

func (s *Server) followRoster(ctx context.Context, seen string) {
	defer close(s.stopped)
	for {
		select {
		case <-ctx.Done():
			s.nats.Shutdown()
			s.nats.WaitForShutdown()
			return
		case <-time.After(rosterPoll):
		}
		now, err := os.ReadFile(filepath.Join(s.dir, rosterFile))
		if err != nil || string(now) == seen {
			continue
		}
		seen = string(now)
		if err := s.reload(); err != nil {
			zerolog.Ctx(ctx).Error().Err(err).Msg("keeping the previous members")
		} else {
			zerolog.Ctx(ctx).Info().Msg("members reloaded")
		}
	}
}

// reportNodes logs how much of the cluster this node has met, whenever that changes.
func (s *Server) reportNodes(ctx context.Context) {
	all := len(s.place.nodes)
	log := zerolog.Ctx(ctx).With().Int("node", s.place.number).Logger()
	for reported := 0; ctx.Err() == nil; time.Sleep(rosterPoll) {
		switch met := s.nats.NumRemotes() + 1; met {
		case reported:
		case all:
			log.Info().Msgf("all %d nodes have met", all)
			reported = met
		default:
			log.Warn().Msgf("%d of %d nodes have met; parties on the others are out of reach", met, all)
			reported = met
		}
	}
}

func (s *Server) reload() error {
	r, err := readRoster(s.dir)
	if err != nil {
		return err
	}
	options, err := s.optionsFor(r)
	if err != nil {
		return err
	}
	return s.nats.ReloadOptions(options)
}

// serverLog passes nats-server's log to ours, and catches the reason it cannot start.
type serverLog struct {
	log   *zerolog.Logger
	fatal chan error
}

func (l serverLog) Noticef(format string, v ...any) { l.log.Debug().Msgf(format, v...) }
func (l serverLog) Warnf(format string, v ...any)   { l.log.Debug().Msgf(format, v...) }
func (l serverLog) Errorf(format string, v ...any)  { l.log.Warn().Msgf(format, v...) }
func (l serverLog) Debugf(format string, v ...any)  { l.log.Trace().Msgf(format, v...) }
func (l serverLog) Tracef(format string, v ...any)  { l.log.Trace().Msgf(format, v...) }

func (l serverLog) Fatalf(format string, v ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
