package blur

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/parley/parley/internal/storage/jsonfile"
)

// Secret decides a party's amounts. They must be the same in every negotiation, or averaging would undo them.
type Secret [sha256.Size]byte

// File holds the secret in a kit. It has nothing to do with the party's key, and so outlasts that.
const File = "blur.json"

const version = 1

type stored struct {
	Version int    `json:"version"`
	Secret  string `json:"secret"` // in hexadecimal
}

// FromSeed returns a party's secret in a simulation, which must repeat. Anyone who knows the seed knows it.
func FromSeed(seed uint64, party string) Secret {
	return sha256.Sum256(fmt.Appendf(nil, "parley blur %d %s", seed, party))
}

// Open returns the secret in a kit, and makes one if there is none.
func Open(kit string) (Secret, error) {
	secret, err := read(kit)
	if !errors.Is(err, fs.ErrNotExist) {
		return secret, err
	}
	// Of two agents that start at once, the second must find the secret of the first.
	lock := flock.New(filepath.Join(kit, ".blur.lock"))
	if err := lock.Lock(); err != nil {
		return secret, fmt.Errorf("%s: blur needs a secret that lasts, and none can be written here: %w", kit, err)
	}
	defer lock.Close()
	if secret, err = read(kit); !errors.Is(err, fs.ErrNotExist) {
		return secret, err
	}
	rand.Read(secret[:])
	return secret, secret.Write(kit)
}

// Write stores the secret in a kit.
func (s Secret) Write(kit string) error {
	return jsonfile.Write(filepath.Join(kit, File), stored{Version: version, Secret: hex.EncodeToString(s[:])}, 0o600)
}

func read(kit string) (secret Secret, err error) {
	path := filepath.Join(kit, File)
	file, err := jsonfile.Read[stored](path, version)
	if err != nil {
		return secret, err
	}
	data, err := hex.DecodeString(file.Secret)
	if err != nil || len(data) != len(secret) {
		return secret, fmt.Errorf("%s: the secret is damaged; restore the file, since a new one would show the shop a second set of terms", path)
	}
	return Secret(data), nil
}

// draw returns a number from 0 up to 1. It follows from the width too: the
// same share of two different widths would give the true term away.
func (s Secret) draw(width float64, term, name string) float64 {
	mac := hmac.New(sha256.New, s[:])
	fmt.Fprintf(mac, "%.9g\n%s\n%s", width, term, name)
	const mantissaBits = 53
	return float64(binary.BigEndian.Uint64(mac.Sum(nil))>>(64-mantissaBits)) / (1 << mantissaBits)
}
