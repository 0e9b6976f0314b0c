package consumerfile

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/input"
)

// SharedTables warns of each table that the files of several consumers name. The paths
// are by consumer, and tablesOf lists the tables that one file names.
func SharedTables(paths map[string]string, tablesOf func(path string) ([]string, error)) (warnings []string) {
	readers := map[string][]string{} // by the table's path
	for _, consumer := range slices.Sorted(maps.Keys(paths)) {
		tables, _ := tablesOf(paths[consumer]) // reading the file's terms reports a failure
		for _, table := range tables {
			path := filepath.Join(filepath.Dir(paths[consumer]), table)
			readers[path] = append(readers[path], strconv.Quote(consumer))
		}
	}
	for _, path := range slices.Sorted(maps.Keys(readers)) {
		if len(readers[path]) > 1 {
			warnings = append(warnings, fmt.Sprintf(
				"%s: consumers %s name this file, so parley init copies all of it into each one's kit; give each a file of its own",
				path, input.Enumerate(readers[path], "and")))
		}
	}
	return warnings
}
