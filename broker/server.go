package broker

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/rs/zerolog"
)

const rosterPoll = 250 * time.Millisecond

// Server is a running embedded broker.
type Server struct {
	nats    *server.Server
	dir     string
	options *server.Options
	url     string
	stop    context.CancelFunc
	stopped chan struct{}
}

// Start serves the broker's kit in dir until ctx ends or [Server.Close] is
// called, following changes to its members. It listens on the port of the kit's
// first URL, unless listen gives a host:port. It logs to the logger of ctx.
func Start(ctx context.Context, dir, listen string) (*Server, error) {
	seen, _ := os.ReadFile(filepath.Join(dir, rosterFile)) // readRoster reports a failure
	r, err := readRoster(dir)
	if err != nil {
		return nil, err
	}
	addresses, err := parseURLs(r.URLs)
	if err != nil {
		return nil, err
	}
	if listen == "" {
		listen = addresses[0].listen()
	}
	s := &Server{dir: dir, stopped: make(chan struct{})}
	if s.options, err = serverOptions(dir, listen); err != nil {
		return nil, err
	}
	if r.hasQueue() {
		enableQueue(s.options, dir)
	}
	if err := s.launch(r, zerolog.Ctx(ctx)); err != nil {
		return nil, fmt.Errorf("the broker cannot start on %s: %w", listen, err)
	}
	_, port, _ := net.SplitHostPort(s.nats.Addr().String())
	s.url = "tls://" + net.JoinHostPort(addresses[0].host, port)
	ctx, s.stop = context.WithCancel(ctx)
	go s.followRoster(ctx, string(seen))
	return s, nil
}

// URL returns the address at which members reach the broker.
func (s *Server) URL() string { return s.url }

// Close stops the broker, and returns when it has stopped.
func (s *Server) Close() {
	s.stop()
	<-s.stopped
}

func serverOptions(dir, listen string) (*server.Options, error) {
	certificate, err := tls.LoadX509KeyPair(filepath.Join(dir, certificateFile), filepath.Join(dir, privateKeyFile))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	host, portText, _ := net.SplitHostPort(listen)
	port, err := strconv.ParseUint(portText, 10, 16)
	if err != nil {
		return nil, fmt.Errorf("the address %q should look like 0.0.0.0:4222", listen)
	}
	options := &server.Options{
		Host:      host,
		Port:      int(port),
		NoSigs:    true,
		TLSConfig: &tls.Config{MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{certificate}},
		// Hundreds of members may shake hands at once on a small machine.
		TLSTimeout:  20,
		AuthTimeout: 20,
	}
	if port == 0 {
		options.Port = server.RANDOM_PORT
	}
	return options, nil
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
