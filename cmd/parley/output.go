package main

import (
	"encoding/json"
	"io"
	"os"
	"sync"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// logLevel is the value of --log-level.
type logLevel struct{ zerolog.Level }

func (l *logLevel) Set(text string) error { return l.UnmarshalText([]byte(text)) }
func (*logLevel) Type() string            { return "level" }

func addLogFlag(root *cobra.Command) {
	root.PersistentFlags().Var(&logLevel{zerolog.InfoLevel}, "log-level", "least level to log: debug, info, warn or error")
}

// newLogger logs to standard error: for people on a terminal, as JSON lines elsewhere.
func newLogger(cmd *cobra.Command) zerolog.Logger {
	level := zerolog.InfoLevel
	if flag, ok := cmd.Flag("log-level").Value.(*logLevel); ok {
		level = flag.Level
	}
	var out io.Writer = os.Stderr
	if onTerminal() {
		out = newConsole(os.Stderr, level)
	}
	return zerolog.New(out).Level(level).With().Timestamp().Logger()
}

var onTerminal = sync.OnceValue(func() bool { return term.IsTerminal(int(os.Stderr.Fd())) })

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
