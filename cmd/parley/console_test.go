package main

import (
	"strings"
	"testing"

	"github.com/rs/zerolog"
)

func TestATerminalGetsShortLinesUnlessItDebugs(t *testing.T) {
	const negotiation = "0b6f3c1e-8a57-4f0d-9c42-6d1e5a7b9f30"
	digest := strings.Repeat("5deec6a8", 8)
	line := func(level zerolog.Level) string {
		var out strings.Builder
		console := newConsole(&out, level)
		console.NoColor = true
		log := zerolog.New(console)
		log.Info().Str("party", "acme").Str("negotiation", negotiation).Str("problem", digest).Bool("blind", false).Msg("joined")
		return out.String()
	}
	if got, want := line(zerolog.InfoLevel), " INF acme: joined problem=5deec6a8\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want it to end with %q", got, want)
	}
	if got := line(zerolog.DebugLevel); !strings.Contains(got, negotiation) || !strings.Contains(got, digest) {
		t.Errorf("a debugging line lost a field: %q", got)
	}
}
