package brokertest

import (
	"testing"

	"github.com/parley/parley/internal/hosting/provision"
	"github.com/parley/parley/scenarios"
)

// Example serves the kits of a shipped example, each with its party's files.
func Example(t testing.TB, name string, discreet bool) *Broker {
	t.Helper()
	request := provision.Request{Scenario: t.TempDir(), Out: t.TempDir(), URLs: []string{"tls://127.0.0.1:0"}, Discreet: discreet}
	if err := scenarios.Extract(name, request.Scenario); err != nil {
		t.Fatal(err)
	}
	if _, _, err := provision.Kits(request); err != nil {
		t.Fatal(err)
	}
	return Serve(t, request.Out)
}
