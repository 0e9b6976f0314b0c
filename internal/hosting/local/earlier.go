package local

import (
	"os"
	"path/filepath"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/hosting/provision"
	"github.com/parley/parley/internal/storage/archive"
)

// earlier is what the parties of a run remember. Their kits are new, so it comes from the files of the run that is being replaced.
type earlier struct {
	// blurSeed is that of the chain's first agreement. Blur that changed from one to the next could be averaged out.
	blurSeed uint64

	// The rest is zero unless the run is a renegotiation.
	from      string
	agreement *agreement.Result
}

func (n Negotiation) readEarlier() (earlier, error) {
	if n.From == "" {
		return earlier{blurSeed: n.Seed}, nil
	}
	previous, err := agreement.Read(archive.ResultAt(n.From))
	if err != nil {
		return earlier{}, err
	}
	kept, err := archive.Open(n.From)
	e := earlier{blurSeed: previous.Seed, from: n.From, agreement: previous}
	for _, entry := range kept.Chain(previous.Negotiation) {
		e.blurSeed = entry.Seed
	}
	return e, err
}

// remind gives a consumer its own copy of the agreement, and returns the flags that it needs to find that.
func (e earlier) remind(kit provision.Kit) (flags []string, err error) {
	if e.agreement == nil || kit.Role != broker.Consumer {
		return nil, nil
	}
	own := filepath.Join(archive.HomeOf(e.from), kit.Folder(), agreement.File)
	if _, err := os.Stat(own); err == nil {
		return []string{"--from", own}, nil
	}
	// The result has been moved without the rest of its folder. Unless it is discreet, its signers had the same.
	if _, hasSigned := e.agreement.Signatures[kit.Name]; hasSigned && e.agreement.Discreet == nil {
		err = e.agreement.Keep(kit.Dir)
	}
	return nil, err
}
