package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/protocol"
)

func newRevoke() *cobra.Command {
	var room string
	cmd := &cobra.Command{
		Use:   "revoke BROKER_KIT NAME",
		Short: "Take a party's key off a broker, even while it runs",
		Args:  cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := broker.Revoke(args[0], protocol.Room(room), args[1]); err != nil {
				return err
			}
			advice := "parley broker notices by itself; your own nats-server needs a reload."
			if nodes := countNodes(args[0]); nodes > 1 {
				advice = fmt.Sprintf("Copy members.json and users.conf to all %d nodes. Then %s", nodes, advice)
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Revoked %s. %s\n", args[1], advice)
			return err
		},
	}
	cmd.Flags().StringVar(&room, "room", string(broker.DefaultRoom), "the party's room")
	return cmd
}
