package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings under which the help lists a negotiation's flags.
const (
	generalSection       = "Flags"
	privacySection       = "Privacy flags"
	consentSection       = "Consent flags"
	renegotiationSection = "Renegotiation flags"
	searchSection        = "Flags that tune the search"
)

const sectionAnnotation = "section"

func setSection(flags *pflag.FlagSet, section string, names ...string) {
	for _, name := range names {
		cobra.CheckErr(flags.SetAnnotation(name, sectionAnnotation, []string{section}))
	}
}

// printSectionedUsage replaces cobra's usage, which has all flags in one list.
func printSectionedUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	}
	for _, section := range []string{generalSection, privacySection, consentSection, renegotiationSection, searchSection} {
		fmt.Fprintf(&text, "\n%s:\n%s", section, flagsIn(cmd, section).FlagUsages())
	}
	fmt.Fprintf(&text, "\nGlobal Flags:\n%s", cmd.InheritedFlags().FlagUsages())
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}

func flagsIn(cmd *cobra.Command, section string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(section, pflag.ContinueOnError)
	flags.SortFlags = false
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		sections, hasSection := flag.Annotations[sectionAnnotation]
		if slices.Contains(sections, section) || !hasSection && section == generalSection {
			flags.AddFlag(flag)
		}
	})
	return flags
}
