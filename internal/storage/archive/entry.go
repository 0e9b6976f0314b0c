package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

// Entry is one agreement, in brief.
type Entry struct {
	Version     int       `json:"version"`
	Negotiation string    `json:"negotiation"`
	Digest      string    `json:"digest"`
	Previous    string    `json:"previous,omitempty"`
	ShopKey     string    `json:"shop_key"`
	Seed        uint64    `json:"seed"`
	AgreedAt    time.Time `json:"agreed_at,omitzero"`

	// Path is that of its result.
	Path string `json:"-"`
}

type storedProblem struct {
	Version int              `json:"version"`
	Problem schedule.Problem `json:"problem"`
}

func entryOf(result *agreement.Result, path string) Entry {
	e := Entry{
		Version:     version,
		Negotiation: result.Negotiation,
		Digest:      result.Digest(),
		ShopKey:     result.Keys[schedule.ShopParty],
		Seed:        result.Seed,
		AgreedAt:    result.AgreedAt,
		Path:        path,
	}
	if result.Renegotiation != nil {
		e.Previous = result.Previous
	}
	return e
}

// Result reads the agreement.
func (e Entry) Result() (*agreement.Result, error) {
	result, err := agreement.Read(e.Path)
	if err == nil && result.Digest() != e.Digest {
		return nil, fmt.Errorf("%s has been changed since it was kept", e.Path)
	}
	return result, err
}

// Public returns the problem that the agreement was signed for, or nil if that was not kept.
func (e Entry) Public() (*schedule.Shop, error) {
	if !e.isFiled() {
		return nil, nil
	}
	path := filepath.Join(filepath.Dir(e.Path), problemFile)
	stored, err := jsonfile.Read[storedProblem](path, version)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	shop, err := schedule.New(stored.Problem)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return shop, nil
}

// isFiled tells an agreement in an archive from a loose result.
func (e Entry) isFiled() bool {
	folder := filepath.Dir(e.Path)
	return filepath.Base(folder) == e.Negotiation && filepath.Base(filepath.Dir(folder)) == Folder
}
