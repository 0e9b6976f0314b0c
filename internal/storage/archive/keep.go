package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

// Keep files a signed result in the archive of a folder, with all that it replaces. So each output folder holds a whole chain.
func (a *Archive) Keep(home string, result *agreement.Result, shop *schedule.Shop) error {
	if own, isKept := a.Find(result.Negotiation); !isKept || !own.isFiled() {
		entry, err := file(home, result, shop)
		if err != nil {
			return err
		}
		*a = append(slices.DeleteFunc(*a, func(e Entry) bool { return e.Negotiation == entry.Negotiation }), entry)
	}
	for _, entry := range slices.Backward(a.Chain(result.Negotiation)) {
		if err := entry.copyTo(home); err != nil {
			return err
		}
	}
	return nil
}

// file writes the entry last, so an agreement that is listed is whole. The shop may be nil if it is not known.
func file(home string, result *agreement.Result, shop *schedule.Shop) (Entry, error) {
	entry := entryOf(result, "")
	folder, err := entry.prepare(home)
	if err != nil {
		return entry, err
	}
	entry.Path = filepath.Join(folder, agreement.File)
	if err := jsonfile.Write(entry.Path, result, 0o644); err != nil {
		return entry, err
	}
	if shop != nil && !result.IsPart() { // which holds its own
		stored := storedProblem{Version: version, Problem: shop.Public().Problem}
		if err := jsonfile.Write(filepath.Join(folder, problemFile), stored, 0o644); err != nil {
			return entry, err
		}
	}
	return entry, jsonfile.Write(filepath.Join(folder, entryFile), entry, 0o644)
}

// IsUUID reports whether a negotiation goes by a UUID in its usual spelling, which can name a folder.
func IsUUID(negotiation string) bool {
	id, err := uuid.Parse(negotiation)
	return err == nil && id.String() == negotiation
}

// prepare makes the entry's folder. Only a UUID gets into a path.
func (e Entry) prepare(home string) (folder string, err error) {
	if !IsUUID(e.Negotiation) {
		return "", fmt.Errorf("the negotiation %.60q is no UUID", e.Negotiation)
	}
	folder = filepath.Join(home, Folder, e.Negotiation)
	return folder, os.MkdirAll(folder, 0o755)
}

func (e Entry) copyTo(home string) error {
	folder, err := e.prepare(home)
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(folder, entryFile)); err == nil {
		return nil
	}
	if !e.isFiled() {
		result, err := e.Result()
		if err == nil {
			_, err = file(home, result, nil)
		}
		return err
	}
	for _, name := range []string{agreement.File, problemFile, entryFile} {
		if err := share(filepath.Join(filepath.Dir(e.Path), name), filepath.Join(folder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// share links a file where the disk allows, so that a long chain costs neither room nor time.
func share(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return atomicfile.Write(to, data, 0o644)
}
