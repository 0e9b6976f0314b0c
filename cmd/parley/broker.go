package main

import (
	"fmt"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
)

func newBroker() *cobra.Command {
	var node broker.Node
	cmd := &cobra.Command{
		Use:   "broker KIT",
		Short: "Run the broker that the parties meet on",
		Long: `Run the embedded NATS server from the broker's kit, and print its URL once it listens.
If the kit has several URLs, run it at each with a copy of the kit and that URL's --node.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			server, err := broker.StartNode(ctx, args[0], node)
			if err != nil {
				return err
			}
			defer server.Close()
			zerolog.Ctx(ctx).Info().Str("url", server.URL()).Msg("the broker is up")
			fmt.Fprintln(cmd.OutOrStdout(), server.URL())
			if node.WebSocket != "" {
				fmt.Fprintln(cmd.OutOrStdout(), server.WebSocketURL())
			}
			<-ctx.Done()
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&node.Listen, "listen", "", "listen on this `host:port` (default: the port of the kit's URL)")
	flags.StringVar(&node.WebSocket, "websocket", "", "serve wss:// as well, on this `host:port`, such as 0.0.0.0:443")
	flags.IntVar(&node.Number, "node", 0, "serve the cluster's URL with this `number`, from 1 (default: the one that --listen matches, or 1)")
	return cmd
}

// countNodes is only for advice, so a kit that cannot be read counts as one.
func countNodes(brokerKit string) int {
	summary, err := readBrokerKit(brokerKit)
	if err != nil {
		return 1
	}
	return len(summary.URLs)
}
