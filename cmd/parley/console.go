package main

import (
	"fmt"
	"io"
	"time"

	"github.com/rs/zerolog"
)

const (
	partyField = "party"
	// problemField holds a digest, of which digestShown characters are enough for two people to compare.
	problemField = "problem"
	digestShown  = 8
)

// operatorFields serve those who search logs, and only lengthen the lines of someone who watches.
var operatorFields = []string{"negotiation", "seconds", "round_trips", "bytes_sent", "bytes_received"}

// newConsole writes log lines for a person. Below the level info they keep every field.
func newConsole(out io.Writer, level zerolog.Level) zerolog.ConsoleWriter {
	console := zerolog.ConsoleWriter{Out: out, TimeFormat: time.TimeOnly}
	if level >= zerolog.InfoLevel {
		console.FieldsExclude = operatorFields
		console.FormatPrepare = abridge
	}
	return console
}

// abridge turns the party into a prefix, shortens a digest and drops what is false.
func abridge(event map[string]any) error {
	if party, ok := event[partyField]; ok {
		event[zerolog.MessageFieldName] = fmt.Sprintf("%s: %s", party, event[zerolog.MessageFieldName])
		delete(event, partyField)
	}
	if digest, ok := event[problemField].(string); ok {
		event[problemField] = digest[:min(len(digest), digestShown)]
	}
	for field, value := range event {
		if set, ok := value.(bool); ok && !set {
			delete(event, field)
		}
	}
	return nil
}
