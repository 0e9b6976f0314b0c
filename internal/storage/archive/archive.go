// Package archive keeps a party's agreements, so that it can tell which one is in force and prove how it came about.
//
// Each has a folder of its own, named after its UUID, with the result, the public problem
// that it was signed for, and a small entry by which it is found.
package archive

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

const (
	// Folder holds the archive within a kit or an output folder.
	Folder      = "agreements"
	entryFile   = "entry.json"
	problemFile = "problem.json"
	version     = 1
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

// Archive is the agreements that a party has, from the earliest to the latest.
type Archive []Entry

// Open gathers the agreements of some places. A place is a folder or a result in one, and need
// not exist. The folder's own result.json counts too, which is all that an earlier Parley kept.
func Open(places ...string) (Archive, error) {
	var a Archive
	var loose []string
	for _, place := range places {
		if _, err := os.Stat(place); err != nil {
			continue
		}
		if err := a.readEntries(filepath.Join(HomeOf(place), Folder)); err != nil {
			return nil, err
		}
		loose = append(loose, ResultAt(place))
	}
	for _, path := range loose {
		// One that cannot be read is no agreement, and is set aside when the next is kept.
		if result, err := agreement.Read(path); err == nil {
			a.add(entryOf(result, path))
		}
	}
	a.sort()
	return a, nil
}

// ResultAt returns the path of a place's own result.
func ResultAt(place string) string {
	if info, err := os.Stat(place); err == nil && info.IsDir() {
		return filepath.Join(place, agreement.File)
	}
	return place
}

// HomeOf returns the folder whose archive a place belongs to.
func HomeOf(place string) string {
	home := filepath.Dir(ResultAt(place))
	if above := filepath.Dir(home); filepath.Base(above) == Folder {
		return filepath.Dir(above)
	}
	return home
}

func (a *Archive) readEntries(folder string) error {
	names, err := fs.Glob(os.DirFS(folder), "*/"+entryFile)
	if err != nil {
		return err
	}
	for _, name := range names {
		path := filepath.Join(folder, name)
		e, err := jsonfile.Read[Entry](path, version)
		if err != nil {
			return err
		}
		e.Path = filepath.Join(filepath.Dir(path), agreement.File)
		a.add(*e)
	}
	return nil
}

func (a *Archive) add(e Entry) {
	if _, isKnown := a.Find(e.Negotiation); !isKnown {
		*a = append(*a, e)
	}
}

// sort goes by the length of the chain within one second, which is as exact as the time of an agreement is.
func (a Archive) sort() {
	lengths := a.chainLengths()
	slices.SortStableFunc(a, func(x, y Entry) int {
		return cmp.Or(x.AgreedAt.Compare(y.AgreedAt), lengths[x.Negotiation]-lengths[y.Negotiation])
	})
}

// chainLengths returns the length of each agreement's [Archive.Chain]. That searches
// the archive for every link, which would take seconds after years of daily plans.
func (a Archive) chainLengths() map[string]int {
	previous := make(map[string]string, len(a))
	for _, e := range a {
		previous[e.Negotiation] = e.Previous
	}
	lengths := make(map[string]int, len(a))
	for _, e := range a {
		length := 0
		for link := e.Negotiation; length < len(a); length++ {
			earlier, isKept := previous[link]
			if !isKept {
				break
			}
			link = earlier
		}
		lengths[e.Negotiation] = length
	}
	return lengths
}

// Find returns the agreement with a UUID.
func (a Archive) Find(negotiation string) (Entry, bool) {
	return a.first(func(e Entry) bool { return e.Negotiation == negotiation })
}

// Successor returns the agreement with which the shop that has some key replaced another.
func (a Archive) Successor(negotiation, shopKey string) (Entry, bool) {
	return a.first(func(e Entry) bool { return e.Previous == negotiation && e.ShopKey == shopKey })
}

// Replacement returns the agreement that has taken another's place: one that names it, or else the next that was signed.
func (a Archive) Replacement(of Entry) (Entry, bool) {
	if next, isNamed := a.first(func(e Entry) bool { return e.Previous == of.Negotiation }); isNamed {
		return next, true
	}
	later := a[slices.Index(a, of)+1:]
	return later.first(func(Entry) bool { return true })
}

// Latest returns the last agreement with the shop that has some key.
func (a Archive) Latest(shopKey string) (Entry, bool) {
	for _, e := range slices.Backward(a) {
		if e.ShopKey == shopKey {
			return e, true
		}
	}
	return Entry{}, false
}

func (a Archive) first(matches func(Entry) bool) (Entry, bool) {
	if i := slices.IndexFunc(a, matches); i >= 0 {
		return a[i], true
	}
	return Entry{}, false
}

// Chain returns an agreement and those that it replaces, the latest first, as far back as the archive has them.
func (a Archive) Chain(negotiation string) (chain []Entry) {
	for len(chain) < len(a) { // so that even a forged ring ends
		e, isKnown := a.Find(negotiation)
		if !isKnown {
			break
		}
		chain = append(chain, e)
		negotiation = e.Previous
	}
	return chain
}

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

// prepare makes the entry's folder. Only a UUID gets into a path.
func (e Entry) prepare(home string) (folder string, err error) {
	if id, err := uuid.Parse(e.Negotiation); err != nil || id.String() != e.Negotiation {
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
