package main

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nkeys"
	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
)

func newConsumer() *cobra.Command {
	var config consumer.Config
	var asJSON bool
	var floor string
	cmd := &cobra.Command{
		Use:   "consumer KIT",
		Short: "Negotiate as one of the shop's customers",
		Long: `Take part in a negotiation from a consumer's kit, which holds its private file
NAME.yaml. It waits for the broker and the job shop, and can be restarted at any time.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if config.Kit, err = openKit(cmd, args[0]); err != nil {
				return err
			}
			if config.Expect, err = expectedDigest(config.Expect, config.Kit); err != nil {
				return err
			}
			if config.FloorFIFO, config.Floor, err = readFloor(floor); err != nil {
				return err
			}
			if config.CommandTimeout <= 0 {
				return errors.New("--objective-timeout must be above 0")
			}
			tallyKey := cmp.Or(config.TallyKey, config.Kit.Keys[protocol.TallyParty])
			if (config.Blind || config.TallyKey != "") && !nkeys.IsValidPublicUserKey(tallyKey) {
				return errors.New("--tally-key needs the tally's public key, as parley keygen prints it")
			}
			var printing error
			config.Agreed = func(a consumer.Agreement) {
				printing = errors.Join(printing, consumersAgreement(config, a).print(cmd.OutOrStdout(), asJSON))
			}
			if config.AskPerson {
				defer attend(cmd, config.Kit.Dir, config.Out)()
			}
			_, err = redialFor(cmd.Context(), func() (consumer.Agreement, error) { return consumer.Run(cmd.Context(), config) })
			return errors.Join(agentError(cmd.Context(), err, config.Serve), printing)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&config.Out, "out", "", "`folder` for the result and this consumer's report (default KIT/out)")
	flags.StringVar(&config.From, "from", "", "this consumer's copy of the agreement in force, if that `result` is neither with the kit nor in --out")
	flags.BoolVar(&config.NoReport, "no-report", false, "keep only result.json")
	flags.BoolVar(&asJSON, "json", false, "print the result as JSON, and nothing else")
	flags.StringVar(&config.Expect, "expect", "", "refuse any orders but those of this `public.yaml or its digest`")
	flags.BoolVar(&config.Blind, "blind", false, "insist on a blind negotiation, with the tally that the kit names")
	flags.StringVar(&config.TallyKey, "tally-key", "", "insist on a blind negotiation, with the tally that has this public `key`")
	flags.BoolVar(&config.NoPrivacyWarning, "no-privacy-warning", false, "do not warn that the shop can work out due dates that have no blur")
	flags.StringVar(&floor, "floor", "", "insist on doing no worse than under this schedule: `fifo|RESULT`")
	flags.StringVar(&config.Command, "objective-command", "", "take the costs from this shell `command`")
	flags.DurationVar(&config.CommandTimeout, "objective-timeout", consumer.DefaultCommandTimeout, "how long that command may take over one answer")
	flags.BoolVar(&config.AskPerson, "approve", false, "sign only once a person has approved the proposal")
	flags.StringVar(&config.HTTP, "http", "", httpUsage)
	addAgentFlags(cmd, &config.Record, &config.Serve)
	return cmd
}

func consumersAgreement(config consumer.Config, a consumer.Agreement) ownAgreement {
	return ownAgreement{
		result:   a.Result,
		party:    config.Kit.Name,
		cost:     a.Cost,
		out:      cmp.Or(config.Out, config.Kit.DefaultOut()),
		noReport: config.NoReport,
	}
}

// addAgentFlags adds the flags of a party that answers the shop.
func addAgentFlags(cmd *cobra.Command, record, serve *bool) {
	cmd.Flags().BoolVar(record, "record", false, "keep the messages in the output folder, for parley audit")
	cmd.Flags().BoolVar(serve, "serve", false, "stay up for further negotiations")
	addBrokerURLFlag(cmd)
}

// agentError tells the end of a party that answers the shop from bad input.
// A signal is the normal end of one that serves.
func agentError(ctx context.Context, err error, serving bool) error {
	switch {
	case err == nil, ctx.Err() != nil && serving:
		return nil
	case ctx.Err() != nil, errors.Is(err, consumer.ErrNoAgreement), errors.Is(err, broker.ErrRefused):
		return failure{err}
	}
	return err
}

func expectedDigest(fileOrDigest string, kit *broker.Kit) (string, error) {
	if sum, err := hex.DecodeString(fileOrDigest); err == nil && (len(sum) == 0 || len(sum) == 32) {
		return fmt.Sprintf("%x", sum), nil
	}
	shop, err := scenarios.LoadPublic(fileOrDigest)
	if err == nil && kit.Discreet && slices.Contains(shop.Consumers, kit.Name) {
		shop, err = shop.Excerpt(slices.Index(shop.Consumers, kit.Name))
	}
	if err != nil {
		return "", err
	}
	return shop.Digest(), nil
}
