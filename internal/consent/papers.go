package consent

import (
	"errors"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/schedule"
)

// Papers is where a party keeps its agreements: in its output folder for people,
// and in its kit, unless that is read-only, for a negotiation with another output folder.
type Papers struct {
	Kit, Out string
	// KitOnly leaves the output folder with nothing but the result.
	KitOnly bool
}

// Keep files a signed result, with those that it replaces and the terms with which the party signed it.
func (p Papers) Keep(kept archive.Archive, result *agreement.Result, shop *schedule.Shop, terms Terms) error {
	var homes []string
	if !p.KitOnly {
		homes = append(homes, p.Out)
	}
	if atomicfile.Prepare(p.Kit) == nil {
		homes = append(homes, p.Kit)
	}
	for _, home := range homes {
		if err := errors.Join(kept.Keep(home, result, shop), terms.Write(home, result.Negotiation)); err != nil {
			return err
		}
	}
	// This comes last, since it may take the place of the only copy of the previous agreement.
	return result.Keep(p.Out)
}
