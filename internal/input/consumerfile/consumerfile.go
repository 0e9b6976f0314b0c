// Package consumerfile decides what a consumer is called among the parties, and which private file is its own.
package consumerfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/parley/parley/internal/input"
)

const (
	// Extension is that of every private file.
	Extension = ".yaml"
	// Key is the key with which a file says whose it is, if its own name does not.
	Key = "consumer"
	// Unnamed is what the only consumer is called if the public file does not say. The
	// name is part of the digest, so it cannot come from a file that other parties lack.
	Unnamed = "customer"
)

var notInFileNames = strings.NewReplacer("/", "-", `\`, "-", ":", "-", "|", "-", "*", "", "?", "", `"`, "", "<", "", ">", "")

// PartyName returns a company's name in a form that can name its kit: "Fjord A/S" becomes "Fjord A-S".
func PartyName(company string) string {
	name := notInFileNames.Replace(company)
	if name == company && !strings.HasPrefix(name, ".") {
		return name
	}
	return strings.TrimSpace(strings.TrimLeft(name, ".- "))
}

// Match returns the one of a shop's consumers that a name stands for, whatever its letter case and punctuation.
func Match(name string, consumers []string) (string, bool) {
	name = PartyName(name)
	if slices.Contains(consumers, name) {
		return name, true
	}
	for _, reduce := range []func(string) string{input.Fold, input.LettersAndDigits} {
		alike := slices.DeleteFunc(slices.Clone(consumers), func(other string) bool { return reduce(other) != reduce(name) })
		if len(alike) == 1 && reduce(name) != "" {
			return alike[0], true
		}
	}
	return name, false
}

// Paths returns those of the private files in a folder, which need not exist.
func Paths(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, input.PathError(dir, err)
	}
	var paths []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") && strings.HasSuffix(entry.Name(), Extension) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, nil
}

// Owner returns the consumer whose file lies at path. If it is none of the shop's, it returns the name that the file goes by.
func Owner(path string, consumers []string) string {
	name := norm.NFC.String(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if doc, err := input.ReadYAML(path); err == nil { // else reading its terms will say why
		if stated := doc.Root().Lookup(Key); stated.IsScalar() && !stated.IsNull() {
			name = stated.Spelling()
		}
	}
	if IsUnnamed(consumers) {
		return Unnamed
	}
	name, _ = Match(name, consumers)
	return name
}

// IsUnnamed reports whether a shop's public file names no consumer.
func IsUnnamed(consumers []string) bool { return slices.Equal(consumers, []string{Unnamed}) }

// Find returns the path of each file in a folder, by its [Owner].
func Find(dir string, consumers []string) (map[string]string, error) {
	paths, err := Paths(dir)
	if err != nil {
		return nil, err
	}
	byOwner := map[string]string{}
	for _, path := range paths {
		owner := Owner(path, consumers)
		switch first := byOwner[owner]; {
		case first != "" && IsUnnamed(consumers):
			return nil, fmt.Errorf("%s: there are files for several consumers, but the jobs do not say whose they are; give each job its consumer", dir)
		case first != "":
			return nil, fmt.Errorf("%s: consumer %q has a file already, %s", path, owner, filepath.Base(first))
		}
		byOwner[owner] = path
	}
	return byOwner, nil
}
