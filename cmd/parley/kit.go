package main

import (
	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
)

func addBrokerURLFlag(cmd *cobra.Command) {
	cmd.Flags().StringSlice("broker-url", nil, "reach the broker at this tls:// or wss:// `URL`, not the kit's; repeat it for a cluster")
}

// openKit opens the kit in dir and applies --broker-url.
func openKit(cmd *cobra.Command, dir string) (*broker.Kit, error) {
	kit, err := broker.OpenKit(dir)
	if err != nil {
		return nil, err
	}
	if urls, _ := cmd.Flags().GetStringSlice("broker-url"); len(urls) > 0 {
		return kit, kit.Redirect(urls)
	}
	return kit, nil
}
