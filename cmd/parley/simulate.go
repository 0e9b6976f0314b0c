package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/trials/customer"
)

func newSimulate() *cobra.Command {
	var simulation customer.Simulation
	var config consumer.Config
	var behaviour string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "simulate KIT --as BEHAVIOUR",
		Short: "Join a real negotiation as a customer that misbehaves",
		Long: `Take a consumer's place in a negotiation, from its kit, and answer as an
experiment's simulated customer would. The cost printed at the end is the true one.`,
		Example: `  parley simulate kits/consumers/acme --as exaggerating
  parley simulate kits/consumers/acme --as colluding --partner kits/consumers/borg/borg.yaml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if simulation.Behaviour, err = customer.Parse(behaviour); err != nil {
				return fmt.Errorf("--as: %w", err)
			}
			if config.Kit, err = openKit(cmd, args[0]); err != nil {
				return err
			}
			if err := config.Kit.Require(broker.Consumer); err != nil {
				return err
			}
			agreed, err := simulation.Join(cmd.Context(), config)
			if errors.Is(err, customer.ErrLeft) {
				return failure{err}
			}
			if err != nil {
				return agentError(cmd.Context(), err, false)
			}
			return consumersAgreement(config, agreed).print(cmd.OutOrStdout(), asJSON)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&behaviour, "as", "", "the `behaviour`: truthful, "+behaviourHelp)
	flags.StringVar(&simulation.Partner, "partner", "", "the private `file`, NAME.yaml, of a colluding customer's partner")
	flags.Uint64Var(&simulation.Seed, "seed", 1, "seed of a noisy or random customer")
	flags.StringVar(&config.Out, "out", "", "`folder` for the result and this consumer's report (default KIT/out)")
	flags.BoolVar(&asJSON, "json", false, "print the result as JSON, and nothing else")
	addBrokerURLFlag(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("as"))
	return cmd
}
