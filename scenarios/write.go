package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// Write saves the scenario as YAML files in dir, which it creates if need be.
// It refuses a folder that already holds any part of a scenario.
func (s *Scenario) Write(dir string) error {
	for m, rates := range s.JobShop.Machines {
		if group := s.Shop.GroupOf(m); rates != s.JobShop.Machines[group.First] {
			return fmt.Errorf("the units of machine %q differ in their energy rates, which a file cannot say", group.Name)
		}
	}
	files := map[string][]byte{}
	errs := []error{
		encode(files, PublicFile, formOfPublic(s.Shop)),
		encode(files, JobShopFile, formOfJobShop(s.Shop, s.JobShop)),
	}
	for c, consumer := range s.Consumers {
		errs = append(errs, encode(files, filepath.Join(ConsumersFolder, s.Shop.Consumers[c]+extension), formOfConsumer(s.Shop, consumer)))
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return writeNew(dir, files)
}

// encode adds form to files as YAML.
func encode[T any](files map[string][]byte, name string, form T) error {
	var root yaml.Node
	if err := root.Encode(form); err != nil {
		return input.PathError(name, err)
	}
	for _, child := range root.Content {
		putLeavesOnOneLine(child)
	}
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := errors.Join(encoder.Encode(&root), encoder.Close()); err != nil {
		return input.PathError(name, err)
	}
	files[name] = text.Bytes()
	return nil
}

func putLeavesOnOneLine(node *yaml.Node) {
	nested := func(child *yaml.Node) bool { return child.Kind != yaml.ScalarNode }
	if nested(node) && !slices.ContainsFunc(node.Content, nested) {
		node.Style = yaml.FlowStyle
	}
	for _, child := range node.Content {
		putLeavesOnOneLine(child)
	}
}

// writeNew writes a scenario's files, by their names within dir, unless one of
// them exists or another scenario's consumers would be mixed in with them.
func writeNew(dir string, files map[string][]byte) error {
	taken, err := consumerfile.Paths(filepath.Join(dir, ConsumersFolder))
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			taken = append(taken, filepath.Join(dir, name))
		}
	}
	if len(taken) > 0 {
		return fmt.Errorf("%s: %w; choose another folder, or remove the scenario in this one", slices.Max(taken), fs.ErrExist)
	}
	if err := os.MkdirAll(filepath.Join(dir, ConsumersFolder), 0o755); err != nil {
		return input.PathError(dir, err)
	}
	for _, name := range names {
		if err := atomicfile.Write(filepath.Join(dir, name), files[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}
