package study

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/trials/trial"
)

// folder holds a file for each finished run. That is all the state an experiment has.
type folder struct {
	dir  string
	lock *flock.Flock
}

// openFolder makes dir if need be, and keeps other experiments out until it is closed.
func openFolder(dir string) (*folder, error) {
	f := &folder{dir: dir, lock: flock.New(filepath.Join(dir, "runs", ".lock"))}
	if err := cmp.Or(atomicfile.Prepare(dir), atomicfile.Prepare(filepath.Dir(f.lock.Path()))); err != nil {
		return nil, err
	}
	switch locked, err := f.lock.TryLock(); {
	case err != nil:
		return nil, input.PathError(dir, err)
	case !locked:
		return nil, fmt.Errorf("%s: another experiment is running in this folder", dir)
	}
	return f, nil
}

func (f *folder) close() { _ = f.lock.Unlock() } // the lock ends with the process anyway

func (f *folder) path(r run) string {
	return filepath.Join(f.dir, "runs", r.Mechanism, r.id()+".json")
}

func (f *folder) lacks(r run) bool { return input.IsMissing(f.path(r)) }

// keep returns once a worker's result is on disk.
func (f *folder) keep(r run, data []byte) error {
	if _, err := parseResult(r, "the result of "+r.String(), data); err != nil {
		return err
	}
	path := f.path(r)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return input.PathError(filepath.Dir(path), err)
	}
	return atomicfile.Write(path, data, 0o644)
}

func (f *folder) read(r run) (*trial.Result, error) {
	data, err := input.ReadFile(f.path(r))
	if err != nil {
		return nil, err
	}
	result, err := parseResult(r, f.path(r), data)
	if err != nil {
		return nil, fmt.Errorf("%w; delete the file to repeat %s", err, r)
	}
	return result, nil
}

func parseResult(r run, name string, data []byte) (*trial.Result, error) {
	result, err := jsonfile.Parse[trial.Result](name, data, trial.Version)
	if err != nil {
		return nil, err
	}
	if err := result.Check(r.Setting, r.scenario.Parties); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}
