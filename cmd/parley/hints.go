package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/parley/parley/scenarios"
)

const templateHint = "A scenario is a folder with public.yaml, jobshop.yaml and a file for each customer under consumers.\n" +
	"To start from one: parley generate --example workbook --out my-shop"

// explainScenario adds the next step to the error for a folder that is not yet a whole scenario.
func explainScenario(dir string, err error) error {
	info, statErr := os.Stat(dir)
	switch {
	case statErr != nil || !info.IsDir():
		return err
	case !holds(dir, scenarios.PublicFile):
		return fmt.Errorf("%w\n%s", err, templateHint)
	case !holds(dir, scenarios.ConsumersFolder):
		public := filepath.Join(dir, scenarios.PublicFile)
		return fmt.Errorf("%w\nIf the customers keep their own files, check only the orders: parley check %s", err, public)
	}
	return err
}
