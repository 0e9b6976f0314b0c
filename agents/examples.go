package agents

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
)

//go:embed examples/*.yaml
var examples embed.FS

// Examples returns the names of the shipped problems.
func Examples() []string {
	entries, _ := examples.ReadDir("examples") // embedded, so it is there
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".yaml")
	}
	slices.Sort(names)
	return names
}

// Example returns the content of a shipped problem's file, for [Parse].
func Example(name string) ([]byte, error) {
	if !slices.Contains(Examples(), name) {
		return nil, fmt.Errorf("there is no example %s (choose from %s)", input.Quote(name), strings.Join(Examples(), ", "))
	}
	return examples.ReadFile("examples/" + name + ".yaml")
}
