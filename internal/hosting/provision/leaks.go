package provision

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/parley/parley/scenarios"
)

// noteLeaks tells each kit of its tables that another party's private file names too. A table
// is copied whole, with every sheet. secrets has the path of each kit's private file, or "".
func noteLeaks(kits []Kit, secrets []string) {
	private := make([][]string, len(kits))
	for i, secret := range secrets {
		private[i] = tablesOf(secret)
	}
	for i := range kits {
		kit := &kits[i]
		for other, tables := range private {
			for _, table := range tables {
				if other != i && slices.Contains(private[i], table) {
					kit.Leaks = append(kit.Leaks, fmt.Sprintf(
						"%s: this file is in the kit of %q, and has the private terms of %q; give each party a file of its own",
						table, kit.Name, kits[other].Name))
				}
			}
		}
	}
}

func tablesOf(file string) (paths []string) {
	if file == "" {
		return nil
	}
	tables, _ := scenarios.Files(file) // copying the file reports a failure
	for _, table := range tables {
		paths = append(paths, filepath.Join(filepath.Dir(file), table))
	}
	return paths
}
