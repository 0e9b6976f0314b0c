package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/storage/archive"
)

func newAgreements() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "agreements FOLDER...",
		Short: "List a party's agreements, and say which is in force",
		Long: `List the agreements that are kept in a kit or an output folder, the latest last.
That one is in force, unless the party was absent from a later negotiation.`,
		Example: "  parley agreements kits/consumers/acme\n  parley agreements wednesday --json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, folders []string) error {
			places := slices.Clone(folders)
			for _, folder := range folders {
				places = append(places, filepath.Join(folder, "out")) // a kit's usual output folder
			}
			kept, err := archive.Open(places...)
			if err != nil {
				return err
			}
			if len(kept) == 0 {
				return failure{fmt.Errorf("%s holds no agreement", folders[0])}
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), listAgreements(kept))
			}
			return printAgreements(cmd.OutOrStdout(), listAgreements(kept))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	return cmd
}

type listedAgreement struct {
	Negotiation string    `json:"negotiation"`
	AgreedAt    time.Time `json:"agreed_at,omitzero"`
	Previous    string    `json:"previous,omitempty"`
	InForce     bool      `json:"in_force"`
	ReplacedBy  string    `json:"replaced_by,omitempty"`
	Result      string    `json:"result"`
}

func listAgreements(kept archive.Archive) (list []listedAgreement) {
	for _, e := range kept {
		listed := listedAgreement{Negotiation: e.Negotiation, AgreedAt: e.AgreedAt, Previous: e.Previous, Result: e.Path}
		next, isReplaced := kept.Replacement(e)
		listed.InForce = !isReplaced
		listed.ReplacedBy = next.Negotiation
		list = append(list, listed)
	}
	return list
}

func printAgreements(w io.Writer, list []listedAgreement) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "agreement\tagreed at (UTC)\tstanding")
	for _, a := range list {
		when, standing := "not noted", "in force"
		if !a.AgreedAt.IsZero() {
			when = a.AgreedAt.UTC().Format(time.DateTime)
		}
		if !a.InForce {
			standing = "replaced by " + a.ReplacedBy
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", a.Negotiation, when, standing)
	}
	for _, a := range list {
		if a.InForce {
			fmt.Fprintf(table, "\nIn force: %s\n", a.Result)
		}
	}
	return table.Flush()
}
