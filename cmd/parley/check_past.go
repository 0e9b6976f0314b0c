package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/scenarios"
)

// checkPast shows where a renegotiation would begin. The folder is a scenario or the shop's kit.
func checkPast(cmd *cobra.Command, dir string, request replan.Request, asJSON bool) error {
	public, err := scenarios.ReadPublic(fileIn(dir, scenarios.PublicFile))
	if err != nil {
		return err
	}
	kept, err := archive.Open(request.From)
	if err != nil {
		return err
	}
	situation, err := request.Read(public, kept)
	if err != nil {
		return err
	}
	warnings := public.Warnings
	if holds(dir, scenarios.ConsumersFolder) {
		scenario, err := scenarios.LoadResumed(dir, situation.Shop)
		if err != nil {
			return err
		}
		warnings = scenario.Warnings
	}
	warnings = append(warnings, situation.Warnings...)
	if asJSON {
		printWarnings(cmd.ErrOrStderr(), warnings)
		past, _ := situation.Shop.Past()
		return printJSON(cmd.OutOrStdout(), past)
	}
	printSituation(cmd.OutOrStdout(), situation)
	printWarnings(cmd.OutOrStdout(), warnings)
	return nil
}

func printSituation(w io.Writer, s *replan.Situation) {
	left, running := s.Shop.Rest().NumOperations(), s.Renegotiation.Running
	fmt.Fprintf(w, "Operations: %d finished, %d running and %d left to plan.\n", s.Shop.NumOperations()-left-len(running), len(running), left)
	for _, op := range running {
		work := strings.TrimSpace(plainNumber(op.Remaining) + " " + s.Shop.Clock.Unit)
		fmt.Fprintf(w, "  Operation %d of job %q has work of %s left.\n", op.Operation, op.Job, work)
	}
	if !s.HasNews() {
		fmt.Fprintln(w, "Nothing public has changed since the agreement.")
	}
}
