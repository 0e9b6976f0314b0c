package scenarios

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
)

// sharedTableWarnings names each table that the files of several consumers refer to. The paths are by consumer.
func sharedTableWarnings(paths map[string]string) (warnings []string) {
	readers := map[string][]string{} // by the table's path
	for _, consumer := range slices.SortedFunc(maps.Keys(paths), compareNames) {
		tables, _ := Files(paths[consumer]) // reading the file's terms reports a failure
		for _, table := range tables {
			path := filepath.Join(filepath.Dir(paths[consumer]), table)
			readers[path] = append(readers[path], consumer)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(readers)) {
		if len(readers[path]) > 1 {
			warnings = append(warnings, fmt.Sprintf(
				"%s: consumers %s name this file, so parley init would copy all of it into each one's kit; give each a file of its own",
				path, listNames(readers[path])))
		}
	}
	return warnings
}
