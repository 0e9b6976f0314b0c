package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/hosting/provision"
)

const discreetUsage = "tell each consumer only of its own jobs"

func newInit() *cobra.Command {
	var request provision.Request
	cmd := &cobra.Command{
		Use:   "init SCENARIO --out KITS --broker-url URL",
		Short: "Write the kits: one folder for each party, to run on its own machine",
		Long: `Write a kit for the broker, the job shop, each consumer, the tally and the solvers.
The scenario needs only its public.yaml; each private file that it has goes into
its owner's kit. Run it again to add parties: it never replaces a key, and a
running broker picks the change up.`,
		Example: "  parley init my-shop --out kits --broker-url tls://broker.example.com:4222",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Scenario = args[0]
			request.Warn = func(warnings []string) { printWarnings(cmd.ErrOrStderr(), warnings) }
			shop, kits, err := provision.Kits(request)
			if err != nil {
				return err
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 3, ' ', 0)
			brokerKit := cmp.Or(request.BrokerKit, filepath.Join(request.Out, "broker"))
			fmt.Fprintf(table, "%s\t%s\n", brokerKit, brokersNextStep(brokerKit))
			for _, kit := range kits {
				fmt.Fprintf(table, "%s\t%s\n", kit.Dir, nextStep(kit))
			}
			fmt.Fprintf(table, "\nEach folder holds a secret: give it to its owner alone.\nThe public problem's digest is %s.\n", shop.Digest())
			for _, kit := range kits {
				if kit.Digest != "" && kit.Digest != shop.Digest() {
					fmt.Fprintf(table, "%s is told only of its own orders, whose digest is %s.\n", kit.Name, kit.Digest)
				}
			}
			return table.Flush()
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.Out, "out", "", "`folder` for the kits")
	flags.StringSliceVar(&request.URLs, "broker-url", nil, "the broker's `URL`, such as tls://127.0.0.1:4222; repeat it for a cluster")
	flags.StringVar(&request.Authority, "ca", "", "have the kits trust your own certificate authority from now on: `FILE|system|parley`")
	flags.BoolVar(&request.Discreet, "discreet", false, discreetUsage+"; the kits then stay so")
	flags.StringToStringVar(&request.Keys, "key", nil, "`NAME=KEY` of a party that made its own key with parley keygen; repeatable")
	flags.Lookup("key").DefValue = "" // or the help shows "(default [])"
	flags.StringArrayVar(&request.Clients, "client", nil, "also write a kit for `NAME`, who only uses the solvers; repeatable")
	flags.StringVar(&request.BrokerKit, "broker-kit", "", "enrol with the broker whose kit is this `folder` (default KITS/broker)")
	flags.StringVar((*string)(&request.Room), "room", string(broker.DefaultRoom), "keep these parties apart from others on the same broker")
	cobra.CheckErr(cmd.MarkFlagRequired("out"))
	return cmd
}

func brokersNextStep(kit string) string {
	if nodes := countNodes(kit); nodes > 1 {
		return fmt.Sprintf("parley broker KIT --node N, with N from 1 to %d and a fresh copy of the kit at each URL", nodes)
	}
	return "parley broker KIT"
}

func nextStep(kit provision.Kit) string {
	step := fmt.Sprintf("parley %s KIT", kit.Role)
	if kit.Role == broker.Client {
		step = "parley solve FILE --kit KIT"
	}
	switch {
	case kit.Revoked:
		return "revoked; for a new key, delete its identity.seed, run parley keygen on the folder, and run init again"
	case kit.Key != "" && kit.Lacks != "":
		return fmt.Sprintf("%s, once its owner has added identity.seed and %s", step, kit.Lacks)
	case kit.Key != "":
		return step + ", once its owner has added identity.seed"
	case kit.Lacks != "":
		return fmt.Sprintf("%s, once its owner has added %s", step, kit.Lacks)
	}
	return step
}
