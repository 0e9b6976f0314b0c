package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

const rootHelp = `Parley plans the work of a job shop together with its customers. They agree on one
schedule and sign it, and none of them has to say what it wants.`

const rootExample = `  parley demo --out demo                              # then open demo/report.html
  parley generate --example workbook --out my-shop    # a shop to edit
  parley check my-shop
  parley run my-shop --out plan`

// addGroup lists commands under one heading of the root's help.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		cmd.Args = withUsage(cmd.Args)
		root.AddCommand(cmd)
	}
}

// withUsage has a complaint about the number of arguments say which are meant.
func withUsage(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		err := check(cmd, args)
		if err == nil {
			return nil
		}
		return fmt.Errorf("%w\nUsage: %s (see '%s --help')", err, cmd.UseLine(), cmd.CommandPath())
	}
}
