package agreement

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

// File is the name under which a result is kept.
const File = "result.json"

// Read reads a result. It does not verify it.
func Read(path string) (*Result, error) { return jsonfile.Read[Result](path, NewestVersion) }

// ReadSchedule reads only the schedule of a result. The file needs no other
// field, so it may come from another planning tool.
func ReadSchedule(path string) ([]schedule.Row, error) {
	file, err := jsonfile.ReadForeign[struct{ Schedule []schedule.Row }](path, NewestVersion)
	if err != nil {
		return nil, err
	}
	if len(file.Schedule) == 0 {
		return nil, fmt.Errorf("%s: it has no schedule", path)
	}
	return file.Schedule, nil
}

// Parse is [Read] for a result that came in a message.
func Parse(data []byte) (*Result, error) {
	return jsonfile.Parse[Result]("the result", data, NewestVersion)
}

// Bytes returns the result as it goes in a message.
func (r *Result) Bytes() ([]byte, error) { return json.Marshal(r) }

// Keep writes the result to [File] in dir. A signed agreement is not to be lost,
// so a file there with other content is first renamed result-1.json, or the next free number.
func (r *Result) Keep(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	path := filepath.Join(dir, File)
	earlier, err := Read(path)
	if !errors.Is(err, fs.ErrNotExist) && !reflect.DeepEqual(earlier, r) {
		if err := atomicfile.SetAside(path); err != nil {
			return err
		}
	}
	return jsonfile.Write(path, r, 0o644)
}
