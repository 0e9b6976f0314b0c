package local

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// formerFolder, in an output folder, holds the files of consumers that only its earlier runs had.
const formerFolder = "former-consumers"

// retireConsumers moves the folders of earlier runs' consumers from among this run's. They hold signed
// agreements, so they are kept. It must follow the negotiation, which may have read them.
func (n Negotiation) retireConsumers(current *agreement.Result) error {
	consumers := filepath.Join(n.Out, broker.Member{Role: broker.Consumer}.Folder())
	entries, err := os.ReadDir(consumers)
	if err != nil {
		return input.PathError(consumers, err)
	}
	for _, entry := range entries {
		folder := filepath.Join(consumers, entry.Name())
		if slices.Contains(n.Scenario.Shop.Consumers, entry.Name()) {
			continue
		}
		// What has no result is the user's own. What has this run's is a consumer's whose name has changed case.
		result, err := agreement.Read(filepath.Join(folder, agreement.File))
		if err != nil || result.Negotiation == current.Negotiation {
			continue
		}
		if err := moveInto(filepath.Join(n.Out, formerFolder), folder); err != nil {
			return err
		}
	}
	return nil
}

// moveInto replaces nothing: a namesake that is there already gets a number.
func moveInto(home, folder string) error {
	if err := atomicfile.Prepare(home); err != nil {
		return err
	}
	target := filepath.Join(home, filepath.Base(folder))
	if _, err := os.Lstat(target); err == nil {
		if err := atomicfile.SetAside(target); err != nil {
			return err
		}
	}
	return os.Rename(folder, target)
}
