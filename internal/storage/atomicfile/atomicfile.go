// Package atomicfile writes files so that a crash leaves the old content or
// the new, never a part of either.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Write replaces the file at path, and returns once the content is on disk.
func Write(path string, data []byte, mode fs.FileMode) error {
	if err := write(path, data, mode); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func write(path string, data []byte, mode fs.FileMode) error {
	dir := filepath.Dir(path)
	temp, err := os.CreateTemp(dir, ".parley-*")
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	if err = errors.Join(err, temp.Chmod(mode), temp.Sync(), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
		return err
	}
	return syncDir(dir)
}

// syncDir makes a rename durable. Windows cannot sync a folder, and need not.
func syncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

// Prepare makes a folder if need be, and fails now if files cannot be written
// there later, when the work is done.
func Prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return cannotWrite(dir, err)
	}
	probe, err := os.CreateTemp(dir, ".parley-*")
	if err != nil {
		return cannotWrite(dir, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// FirstWritable returns the first of some folders that [Prepare] accepts, or the last one's error.
func FirstWritable(dirs ...string) (dir string, err error) {
	for _, dir = range dirs {
		err = Prepare(dir)
		if err == nil {
			return dir, nil
		}
	}
	return "", err
}

// Remove removes the file at path, if there is one.
func Remove(path string) error {
	err := os.Remove(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// SetAside renames a.json to a-1.json, or the next number that is free.
func SetAside(path string) error {
	extension := filepath.Ext(path)
	for number := 1; ; number++ {
		aside := fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), number, extension)
		if _, err := os.Lstat(aside); err != nil {
			return os.Rename(path, aside)
		}
	}
}

// cannotWrite leaves out the temporary file's name, which would only puzzle the user.
func cannotWrite(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: cannot write: %w", path, err)
}
