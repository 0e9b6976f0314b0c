// Package wire carries the protocol's frames over NATS: [Publish] and [Sender] for
// everyone, and [Serve] for the parties that answer the shop.
package wire

import (
	"time"

	"github.com/rs/zerolog"

	"github.com/parley/parley/protocol"
)

// Sparingly returns a logger for faults that another party can cause at will.
func Sparingly(log zerolog.Logger) zerolog.Logger {
	// That is enough to show what is wrong, and too little to fill a disk.
	const (
		lines = 5
		every = 10 * time.Second
	)
	return log.Sample(&zerolog.BurstSampler{Burst: lines, Period: every})
}

// Begins reports whether a frame is the first of a message of that kind.
func Begins(frame protocol.Frame, kind protocol.Kind) bool {
	return frame.Offset == 0 && protocol.Kind(frame.Part[0]) == kind
}
