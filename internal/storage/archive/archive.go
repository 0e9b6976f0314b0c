// Package archive keeps a party's agreements, so that it can tell which one is in force and prove how it came about.
//
// Each has a folder of its own, named after its UUID, with the result, the public problem
// that it was signed for, and a small entry by which it is found.
package archive

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/jsonfile"
)

const (
	// Folder holds the archive within a kit or an output folder.
	Folder      = "agreements"
	entryFile   = "entry.json"
	problemFile = "problem.json"
	version     = 1
)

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
