package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// verifier holds what results are checked against.
type verifier struct {
	public *schedule.Shop    // nil for a discreet consumer, which has none
	known  map[string]string // nil to trust the keys that a result lists
}

func newVerify() *cobra.Command {
	var keysPath string
	var others []string
	var chain bool
	cmd := &cobra.Command{
		Use:   "verify [PUBLIC] RESULT",
		Short: "Check that an agreement keeps the shop's rules, and who signed it",
		Long:  "Check a result against the public problem. A consumer's part of a discreet result holds its own orders, and needs no PUBLIC.",
		Example: `  parley verify my-shop/public.yaml out/result.json --keys kits/consumers/acme
  parley verify my-shop wednesday --chain
  parley verify acme-kit/out --keys acme-kit --with borgs-result.json`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var v verifier
			if len(args) == 2 && !isDiscreetConsumersKit(args[0]) {
				if v.public, err = scenarios.LoadPublic(fileIn(args[0], scenarios.PublicFile)); err != nil {
					return err
				}
			}
			if keysPath != "" {
				if v.known, err = broker.ReadKeys(keysPath); err != nil {
					return err
				}
			}
			result, err := v.verify(args[len(args)-1])
			if err != nil {
				return err
			}
			for _, path := range others {
				if err := v.compare(result, path); err != nil {
					return err
				}
			}
			path := fileIn(args[len(args)-1], agreement.File)
			var earlier []archive.Link
			if chain {
				if earlier, err = verifyChain(result, path, keysPath); err != nil {
					return err
				}
			}
			printVerified(cmd.OutOrStdout(), result, keysPath, others)
			printChain(cmd.OutOrStdout(), result, earlier, path)
			return nil
		},
	}
	cmd.Flags().StringVar(&keysPath, "keys", "", "check the signers against the keys in this `kit or keys.json`")
	cmd.Flags().StringArrayVar(&others, "with", nil, "check that another party's `result` is of the same agreement; repeatable")
	cmd.Flags().BoolVar(&chain, "chain", false, "also check every agreement that this one replaces, from the copies kept beside it")
	return cmd
}

func isDiscreetConsumersKit(dir string) bool {
	isDiscreet, err := broker.IsDiscreet(dir)
	return err == nil && isDiscreet && !holds(dir, scenarios.PublicFile)
}

func (v verifier) verify(path string) (*agreement.Result, error) {
	path = fileIn(path, agreement.File)
	result, err := agreement.Read(path)
	if err != nil {
		return nil, err
	}
	shop, err := result.ShopOf(v.public)
	if err != nil && !result.IsPart() {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err == nil {
		err = result.Verify(shop, v.known)
	}
	if err != nil {
		return nil, failure{fmt.Errorf("%s: %s", path, strings.ReplaceAll(err.Error(), "\n", "\n"+path+": "))}
	}
	return result, nil
}

// compare knows no key of the other's but the shop's, which must be the same in both.
func (v verifier) compare(result *agreement.Result, path string) error {
	other, err := verifier{public: v.public}.verify(path)
	if err != nil {
		return err
	}
	if err := agreement.SameAgreement(result, other); err != nil {
		return failure{fmt.Errorf("%s is not of the same agreement: %w", path, err)}
	}
	return nil
}

func printVerified(w io.Writer, result *agreement.Result, keysPath string, others []string) {
	what := "The schedule"
	if result.IsPart() {
		what = "This part of a discreet schedule"
	}
	fmt.Fprintf(w, "%s is feasible, and signed by %s.\n", what, strings.Join(slices.Sorted(maps.Keys(result.Signatures)), ", "))
	if keysPath == "" {
		fmt.Fprintln(w, "Their keys are those that the result itself lists; add --keys KIT to check whose they are.")
	} else {
		fmt.Fprintf(w, "Their keys are those in %s.\n", keysPath)
	}
	if len(result.Absent) > 0 {
		fmt.Fprintf(w, "Absent, and not bound by it: %s.\n", strings.Join(result.Absent, ", "))
	}
	if !result.AgreedAt.IsZero() {
		fmt.Fprintf(w, "It was agreed at %s UTC, by the shop's clock.\n", result.AgreedAt.UTC().Format(time.DateTime))
	}
	if len(others) > 0 {
		fmt.Fprintf(w, "Of the same agreement: %s.\n", strings.Join(others, ", "))
	}
}

// verifyChain looks beside the result, and in the kit that the keys are from.
func verifyChain(result *agreement.Result, path, kit string) ([]archive.Link, error) {
	kept, err := archive.Open(path, kit)
	if err != nil {
		return nil, err
	}
	earlier, err := kept.VerifyChain(result)
	if err != nil {
		return nil, failure{fmt.Errorf("the chain is broken: %w", err)}
	}
	return earlier, nil
}

func printChain(w io.Writer, result *agreement.Result, earlier []archive.Link, path string) {
	if result.Renegotiation != nil && earlier == nil {
		fmt.Fprintf(w, "It replaces the agreement %s; add --chain to check that too.\n", result.Previous)
	}
	for _, link := range earlier {
		verdict := "feasible, and signed by " + strings.Join(slices.Sorted(maps.Keys(link.Signatures)), ", ")
		if link.Unchecked {
			verdict = "unchanged; its public problem was not kept, so its signatures are not checked"
		}
		fmt.Fprintf(w, "Before it, %s: %s.\n", link.Negotiation, verdict)
	}
	// The result is sound whatever else its folder holds, so a fault there is not this command's to report.
	kept, _ := archive.Open(path)
	if own, isKept := kept.Find(result.Negotiation); isKept {
		if next, isReplaced := kept.Replacement(own); isReplaced {
			fmt.Fprintf(w, "It is no longer in force: %s has replaced it.\n", next.Path)
		}
	}
}

// fileIn lets a folder stand for the file of that name in it.
func fileIn(path, name string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, name)
	}
	return path
}
