package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// drawProblem is generate --problem.
func (f *generateFlags) drawProblem(cmd *cobra.Command) error {
	if err := refuseFlags(cmd, "--problem", "from", "format", "instance", "consumers", "objective", "shop-objective", "example", "real"); err != nil {
		return err
	}
	if cmd.Flags().Changed("jobs") && f.jobs == 0 || cmd.Flags().Changed("machines") && f.machines == 0 {
		return fmt.Errorf("%s cannot be drawn with no jobs or no machines", f.kind)
	}
	file, err := agents.Generate(f.kind, agents.Size{Jobs: f.jobs, Machines: f.machines}, f.seed)
	if err != nil {
		return err
	}
	return f.writeProblem(cmd, file)
}

// copyProblem is generate --example, for one of the solvers' examples.
func (f *generateFlags) copyProblem(cmd *cobra.Command) error {
	file, err := agents.Example(f.example)
	if err != nil {
		return err
	}
	return f.writeProblem(cmd, file)
}

// writeProblem writes to standard output, to the YAML file that --out names, or into the folder that it names.
func (f *generateFlags) writeProblem(cmd *cobra.Command, file []byte) error {
	if f.out == "" {
		_, err := cmd.OutOrStdout().Write(file)
		return err
	}
	path := f.out
	if extension := filepath.Ext(path); extension != ".yaml" && extension != ".yml" {
		path = filepath.Join(path, "problem.yaml")
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s already exists; remove it or choose another --out", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return input.PathError(filepath.Dir(path), err)
	}
	if err := atomicfile.Write(path, file, 0o644); err != nil {
		return err
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Solve it with: parley solve %[1]s\n", path)
	return err
}
