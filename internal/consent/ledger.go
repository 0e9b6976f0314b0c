// Package consent is what the shop and a consumer each do before they sign: hold
// the schedule against their limits and the floor, and bind themselves to it alone.
package consent

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

const (
	// LedgerFolder holds one file for each negotiation that reached the signing.
	LedgerFolder  = "signed"
	ledgerVersion = 1
)

// ErrAnother means that the party is already bound to another schedule in this negotiation.
var ErrAnother = errors.New("this negotiation has already put another schedule forward")

// Ledger is a party's record of the one schedule that it considers in each negotiation.
type Ledger struct {
	// folders are all read. The first that can be written takes new entries.
	folders []string
}

// NewLedger keeps the ledger in the kit, where it outlasts a change of output
// folder. A kit may be read-only, and the output folder then stands in.
func NewLedger(kit, out string) Ledger {
	return Ledger{folders: []string{filepath.Join(kit, LedgerFolder), filepath.Join(out, LedgerFolder)}}
}

// entry is one file of the ledger.
type entry struct {
	Version     int    `json:"version"`
	Negotiation string `json:"negotiation"`
	Schedule    string `json:"schedule"` // as [Digest] gives it
	// Signed is false while the schedule waits for approval.
	Signed bool `json:"signed"`
}

// Digest identifies the schedule of a checked result, however that is laid out and whoever signs it.
func Digest(result *agreement.Result, plan schedule.Schedule) string {
	sum := sha256.New()
	fmt.Fprintln(sum, result.Problem)
	if result.Discreet != nil { // a part stands for the whole
		fmt.Fprintln(sum, result.Discreet.Commitment)
	}
	for _, slot := range plan {
		fmt.Fprintln(sum, slot.Machine, slot.Start, slot.End, slot.With.All())
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// Consider binds the party to a schedule, so that nobody can swap it while a person
// looks at it. It reports whether the party has signed it before.
func (l Ledger) Consider(negotiation, digest string) (signed bool, err error) {
	return l.enter(negotiation, digest, false)
}

// Sign notes that the party signs a schedule. That is on disk when it returns.
func (l Ledger) Sign(negotiation, digest string) error {
	_, err := l.enter(negotiation, digest, true)
	return err
}

// HasSigned reports whether the party has signed in the negotiation with that UUID.
func (l Ledger) HasSigned(negotiation string) bool {
	return slices.ContainsFunc(l.folders, func(folder string) bool {
		noted, err := jsonfile.Read[entry](filepath.Join(folder, negotiation+".json"), ledgerVersion)
		return err == nil && noted.Signed
	})
}

func (l Ledger) enter(negotiation, digest string, signs bool) (signedBefore bool, err error) {
	// One UUID has several spellings.
	id, err := uuid.Parse(negotiation)
	if err != nil {
		return false, err
	}
	name := id.String() + ".json"
	folder, err := atomicfile.FirstWritable(l.folders...)
	if err != nil {
		return false, err
	}
	// Two processes may run from one kit.
	lock := flock.New(filepath.Join(folder, ".lock"))
	if err := lock.Lock(); err != nil {
		return false, fmt.Errorf("%s: %w", folder, err)
	}
	defer lock.Close()

	for _, folder := range l.folders {
		path := filepath.Join(folder, name)
		earlier, err := jsonfile.Read[entry](path, ledgerVersion)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return false, err
		case earlier.Schedule != digest:
			return false, fmt.Errorf("%w, as %s records", ErrAnother, path)
		case earlier.Signed:
			signedBefore = true
		}
	}
	if signedBefore {
		return true, nil
	}
	return false, jsonfile.Write(filepath.Join(folder, name), entry{Version: ledgerVersion, Negotiation: id.String(), Schedule: digest, Signed: signs}, 0o600)
}
