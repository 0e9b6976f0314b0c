// Package jsonfile reads and writes the versioned JSON files that Parley stores.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
)

// Read decodes the file at path, whose "version" must be 1 to newest.
func Read[T any](path string, newest int) (*T, error) {
	return read[T](path, 1, newest)
}

// ReadForeign is [Read] for a file that may have no version, since other programs write it too.
func ReadForeign[T any](path string, newest int) (*T, error) {
	return read[T](path, 0, newest)
}

// Parse is [Read] for a file's content.
func Parse[T any](path string, data []byte, newest int) (*T, error) {
	return parse[T](path, data, 1, newest)
}

func read[T any](path string, oldest, newest int) (*T, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, err := input.DecodeText(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse[T](path, []byte(text), oldest, newest)
}

func parse[T any](path string, data []byte, oldest, newest int) (*T, error) {
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, locate(path, data, err)
	}
	if head.Version < oldest {
		return nil, fmt.Errorf("%s: it has no version, so Parley did not write it", path)
	}
	if head.Version > newest {
		return nil, fmt.Errorf("%s: version %d needs a newer Parley; this one reads up to version %d", path, head.Version, newest)
	}
	value := new(T)
	if err := json.Unmarshal(data, value); err != nil {
		return nil, locate(path, data, err)
	}
	return value, nil
}

// Write stores value atomically.
func Write[T any](path string, value T, mode fs.FileMode) error {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return atomicfile.Write(path, data.Bytes(), mode)
}

func locate(path string, data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s:%d: %w", path, line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		place := "the file"
		if mismatch.Field != "" {
			place = fmt.Sprintf("%q", mismatch.Field)
		}
		return fmt.Errorf("%s:%d: %s cannot hold this %s", path, line(mismatch.Offset), place, mismatch.Value)
	}
	return fmt.Errorf("%s: %w", path, err)
}
