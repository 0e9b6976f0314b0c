// Package live serves one party's view of a negotiation while it runs: a page
// for its owner, and /metrics and /healthz for operators.
//
// The agent tells a [Page] what it knows, which costs it a lock and a copy.
// Nothing is drawn until a browser asks. A nil Page ignores all that it is told.
package live

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/parley/parley/internal/desk"
)

const (
	// requestPatience is how long a client may take to send a request, or to take an answer.
	requestPatience = 30 * time.Second
	// farewellPatience is how long a browser that has stopped reading can delay the agent's exit.
	farewellPatience = 3 * time.Second
	// endingPatience is ample for writing the few bytes that end an answer.
	endingPatience = 500 * time.Millisecond
)

// Page is the server of one agent.
type Page struct {
	party  string
	desk   desk.Desk
	server *http.Server

	watchers atomic.Int32
	closing  chan struct{}
	sampler  sampler

	mu      sync.Mutex
	state   state
	streams sync.WaitGroup // grows only under mu, and not once the state is final
}

// Start serves a party's page, and prints its secret address on standard error.
// It returns nil if the address is empty. The page's buttons answer at the desk.
func Start(address, party string, d desk.Desk) (*Page, error) {
	if address == "" {
		return nil, nil
	}
	listener, host, err := listen(address)
	if err != nil {
		return nil, err
	}
	own, isLoopback := ownAddress(listener)
	g := guard{secret: rand.Text(), host: host, isLoopback: isLoopback}
	p := &Page{party: party, desk: d, closing: make(chan struct{}), state: state{stage: Waiting}}
	p.server = &http.Server{
		Handler:      p.routes(g),
		ReadTimeout:  requestPatience,
		WriteTimeout: requestPatience,
		ErrorLog:     log.New(io.Discard, "", 0), // any client could fill the agent's log
	}
	go p.server.Serve(listener) //nolint:errcheck // it ends with Close, and the negotiation does not need it

	if !isLoopback {
		fmt.Fprintf(os.Stderr, "warning: the live page listens on %s, beyond loopback and unencrypted: whoever sees its traffic can read it and press its buttons\n", listener.Addr())
	}
	fmt.Fprintf(os.Stderr, "The live page, for your eyes only: http://%s/%s/\n", own, g.secret)
	return p, nil
}

func (p *Page) routes(g guard) http.Handler {
	private := http.NewServeMux()
	private.HandleFunc("GET /{$}", p.servePage)
	private.HandleFunc("GET /events", p.serveEvents)
	private.HandleFunc("GET /proposal", p.serveProposal)
	private.HandleFunc("POST /answer", p.takeAnswer)

	all := http.NewServeMux()
	all.Handle("GET /metrics", g.public(p.metrics()))
	all.Handle("GET /healthz", g.public(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })))
	all.Handle("/", g.private(private))
	return protect(all)
}

// Close tells each browser how the agent ended, and stops the server.
func (p *Page) Close(cause error) {
	if p == nil {
		return
	}
	p.update(func(s *state) {
		s.isFinal = true
		if cause != nil && !s.isOver() {
			s.fail(cause)
		}
	})
	close(p.closing)
	ctx, told := context.WithTimeout(context.Background(), farewellPatience)
	go func() {
		p.streams.Wait()
		told()
	}()
	<-ctx.Done()
	// A browser may drop the last event of an answer that is cut off, so the answers are ended first.
	ending, cancel := context.WithTimeout(context.Background(), endingPatience)
	defer cancel()
	_ = p.server.Shutdown(ending) // a connection that a browser holds in reserve makes it time out
	_ = p.server.Close()          // there is nobody left to tell
}
