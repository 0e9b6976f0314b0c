package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/scenarios"
)

func newDemo() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run a built-in scenario: a machine shop and three customers",
		Long:  "Do what parley run does, on a built-in scenario. To read its files: parley generate --example works --out DIR",
		Args:  cobra.NoArgs,
	}
	flags := addRunFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		scratch, err := launch.NewGroup()
		if err != nil {
			return err
		}
		defer scratch.Close()
		if err := scenarios.Extract("works", scratch.Dir); err != nil {
			return fmt.Errorf("unpacking the demo: %w", err)
		}
		return runScenario(cmd, flags, scratch.Dir, "Agreed schedule: the demo shop")
	}
	return cmd
}
