package consent

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

const (
	// termsFile is as private as the party's own file: a due date can be guessed from its digest.
	termsFile    = "terms.json"
	termsVersion = 1
)

// Terms is a fingerprint of a party's private terms. By the one that it noted with its last
// agreement, a party knows whether it has news of its own for a renegotiation.
type Terms struct {
	Version     int               `json:"version"`
	Negotiation string            `json:"negotiation"`
	General     string            `json:"general"`
	Jobs        map[string]string `json:"jobs,omitempty"` // of those that are not settled
}

// ConsumerTerms returns a consumer's fingerprint.
func ConsumerTerms(shop *schedule.Shop, terms scenarios.Consumer) Terms {
	t := Terms{Jobs: map[string]string{}}
	for _, job := range terms.Jobs {
		if index := job.Job; !shop.IsSettled(index) {
			job.Job = 0 // it changes as other jobs come and go
			t.Jobs[shop.Jobs[index].Name] = fingerprint(job)
		}
	}
	terms.Jobs = nil
	t.General = fingerprint(terms)
	return t
}

// JobShopTerms returns the shop's fingerprint.
func JobShopTerms(terms scenarios.JobShop) Terms { return Terms{General: fingerprint(terms)} }

func fingerprint[T scenarios.Consumer | scenarios.JobTerms | scenarios.JobShop](terms T) string {
	data, _ := json.Marshal(terms) // they are checked, finite and plain
	return fmt.Sprintf("%x", sha256.Sum256(data))
}

// Write notes in a folder that these are the terms of an agreement.
func (t Terms) Write(folder, negotiation string) error {
	t.Version = termsVersion
	t.Negotiation = negotiation
	return jsonfile.Write(filepath.Join(folder, termsFile), t, 0o600)
}

// ChangedSince reports whether some folder notes other terms for an agreement. Without a note, nothing is known to have changed.
func (t Terms) ChangedSince(negotiation string, folders ...string) (bool, error) {
	for _, folder := range folders {
		noted, err := jsonfile.Read[Terms](filepath.Join(folder, termsFile), termsVersion)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return false, err
		case noted.Negotiation == negotiation:
			return t.differ(*noted), nil
		}
	}
	return false, nil
}

func (t Terms) differ(noted Terms) bool {
	for job, terms := range t.Jobs {
		if noted.Jobs[job] != terms {
			return true
		}
	}
	return t.General != noted.General
}
