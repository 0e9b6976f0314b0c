package scenarios

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed examples
var examples embed.FS

// Examples returns the names of the shipped scenarios.
func Examples() []string {
	entries, _ := examples.ReadDir("examples") // embedded, so it is there
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// Extract copies a shipped scenario into dir, on the terms of [Scenario.Write].
func Extract(name, dir string) error {
	if !slices.Contains(Examples(), name) {
		return fmt.Errorf("there is no example %q (choose from %s)", name, strings.Join(Examples(), ", "))
	}
	root := path.Join("examples", name)
	files := map[string][]byte{}
	err := fs.WalkDir(examples, root, func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(file, root+"/")], err = examples.ReadFile(file)
		}
		return err
	})
	if err != nil {
		return err
	}
	return writeNew(dir, files)
}
