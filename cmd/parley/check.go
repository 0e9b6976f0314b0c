package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/scenarios"
)

func newCheck() *cobra.Command {
	var asJSON bool
	var past replan.Request
	cmd := &cobra.Command{
		Use:   "check PATH",
		Short: "Find mistakes in your files, and show how they were understood",
		Long: `Read a scenario's folder, one party's YAML file, a kit or a solver's problem.
List its mistakes, or else show how it was understood. Nothing is negotiated.`,
		Example: `  parley check my-shop
  parley check my-shop/consumers/acme.yaml --json
  parley check my-shop --from monday --now "2027-01-06 07:00" --progress progress.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if past != (replan.Request{}) {
				return checkPast(cmd, args[0], past, asJSON)
			}
			return runCheck(cmd, args[0], asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the files as understood, with tables written out and times as numbers")
	addPastFlags(cmd.Flags(), &past.From, &past.Now, &past.Progress)
	return cmd
}

func runCheck(cmd *cobra.Command, path string, asJSON bool) error {
	out := cmd.OutOrStdout()
	kit, err := readKit(path)
	switch {
	case err != nil:
		return err
	case kit == nil:
		return checkFiles(cmd, path, asJSON)
	case asJSON && kit.privateFile == "":
		return printJSON(out, kit)
	case !asJSON:
		err = kit.print(out)
	}
	if err != nil || kit.privateFile == "" {
		return err
	}
	return checkFiles(cmd, kit.privateFile, asJSON)
}

func checkFiles(cmd *cobra.Command, path string, asJSON bool) error {
	out := cmd.OutOrStdout()
	reading, err := scenarios.Check(path)
	if err != nil {
		return checkProblem(out, path, asJSON, explainScenario(path, err))
	}
	if asJSON {
		printWarnings(cmd.ErrOrStderr(), reading.Warnings)
		return printJSON(out, reading)
	}
	_, err = fmt.Fprint(out, reading)
	printWarnings(out, reading.Warnings)
	return err
}

func printWarnings(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, "warning:", warning)
	}
}

// checkProblem checks a file that is no part of a scenario, if it is meant for a solver.
func checkProblem(w io.Writer, path string, asJSON bool, notAScenario error) error {
	file, err := input.ReadFile(path)
	if err != nil {
		return notAScenario
	}
	doc, err := input.ParseYAML(path, file)
	if err != nil || !doc.Root().Lookup("problem").Present() {
		return notAScenario
	}
	problem, err := agents.Parse(path, file)
	if err != nil {
		return err
	}
	kind := doc.Root().Lookup("problem").Text()
	if asJSON {
		return printJSON(w, struct {
			Problem    string   `json:"problem"`
			Algorithms []string `json:"algorithms"`
		}{kind, problem.Algorithms()})
	}
	_, err = fmt.Fprintf(w, "A %s problem. parley solve takes it with --algorithm %s.\n", kind, strings.Join(problem.Algorithms(), ", "))
	return err
}
