// Command parley negotiates one production schedule between a job shop and its
// customers, each of which keeps its objective to itself.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/jobshop"
)

// leastHeap is set aside and never touched. An agent keeps only a few megabytes, and would otherwise
// collect its garbage every few rounds, for a tenth of its time. Go has no setting for that.
const leastHeap = 16 << 20

func main() {
	ballast := make([]byte, leastHeap)
	err := newRoot().ExecuteContext(untilSignal())
	runtime.KeepAlive(ballast)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(exitStatus(err))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "parley",
		Short:         "Agree on one production schedule without sharing objectives",
		Long:          rootHelp,
		Example:       rootExample,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			cmd.SetContext(newLogger(cmd).WithContext(cmd.Context()))
			return refuseEmptyFlags(cmd)
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
	})
	addLogFlag(root)

	cobra.EnableCommandSorting = false // each group is in the order of its use
	addGroup(root, "Plan on one machine", newDemo(), newGenerate(), newCheck(), newRun())
	addGroup(root, "Negotiate between organisations",
		newKeygen(), newInit(), newBroker(), newJobShop(), newConsumer(), newTally(), newRevoke())
	addGroup(root, "Approve and check agreements", newApprove(), newDecline(), newVerify(), newAgreements(), newAudit())
	addGroup(root, "Solve problems from the literature", newSolve(), newSolver())
	addGroup(root, "Experiment", newExperiment(), newWorker(), newSimulate())

	return root
}

// refuseEmptyFlags keeps an unset shell variable from turning a check such as --expect off.
func refuseEmptyFlags(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Value.Type() == "string" && flag.Value.String() == "" {
			err = fmt.Errorf("--%s is empty", flag.Name)
		}
	})
	return err
}

// failure marks an error as a sound request that came to nothing: no agreement,
// no feasible answer or a failed check. Any other error is bad usage or input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

const (
	statusFailure  = 1
	statusBadInput = 2
	// These tell parley run, and nobody else, why its job shop failed.
	statusDeadlines = 3
	statusDeclined  = 4
)

func exitStatus(err error) int {
	_, failed := errors.AsType[failure](err)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, jobshop.ErrDeadlines) && launch.IsChild():
		return statusDeadlines
	case errors.Is(err, jobshop.ErrDeclined) && launch.IsChild():
		return statusDeclined
	case failed:
		return statusFailure
	}
	return statusBadInput
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
