package main

import (
	"bufio"
	"cmp"
	"context"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/desk"
)

// rereadAfter is the pause after a terminal gave no line: Ctrl-D was typed, or the process is in the background.
const rereadAfter = time.Second

// attend tells the user of each proposal of a kit, and asks for the answer if there is a terminal, until stop is called.
func attend(cmd *cobra.Command, kit, out string) (stop func()) {
	// A first Ctrl-C only closes the search, and the proposal is still to come.
	ctx, cancel := context.WithCancel(context.WithoutCancel(cmd.Context()))
	var lines chan string
	if term.IsTerminal(int(os.Stdin.Fd())) {
		lines = make(chan string)
		go readTerminal(ctx, lines)
	}
	d := desk.Desk{Kit: kit, Out: cmp.Or(out, (&broker.Kit{Dir: kit}).DefaultOut())}
	since := time.Now()
	var attending sync.WaitGroup
	attending.Go(func() { d.Attend(ctx, since, lines, cmd.ErrOrStderr()) })
	return func() {
		cancel()
		attending.Wait()
	}
}

// attendRun is attend for the shop of parley run. Its kit goes with the run, so a proposal that is left could never be answered.
func attendRun(cmd *cobra.Command, kit, out string) (stop func()) {
	stopAttending := attend(cmd, kit, out)
	return func() {
		stopAttending()
		d := desk.Desk{Kit: kit, Out: out}
		if note, waits := d.Waiting(); waits {
			_ = d.Withdraw(note.Negotiation) // the run has failed already, and says why
		}
	}
}

func readTerminal(ctx context.Context, lines chan<- string) {
	keepRunningInBackground()
	terminal := bufio.NewReader(os.Stdin)
	for ctx.Err() == nil {
		line, err := terminal.ReadString('\n')
		if err != nil {
			time.Sleep(rereadAfter)
			continue
		}
		select {
		case lines <- line:
		case <-ctx.Done():
		}
	}
}
