package broker

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
)

const (
	secretMode fs.FileMode = 0o600
	publicMode fs.FileMode = 0o644
	folderMode fs.FileMode = 0o700
)

// Keygen returns the public key of the identity in dir. It makes the identity
// if there is none, and never replaces one.
func Keygen(dir string) (string, error) {
	identity, err := readIdentity(dir)
	if errors.Is(err, fs.ErrNotExist) {
		identity, err = newIdentity(dir)
	}
	if err != nil {
		return "", err
	}
	return identity.PublicKey()
}

func newIdentity(dir string) (nkeys.KeyPair, error) {
	unlock, err := lockFolder(dir, identityLock)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if exists(filepath.Join(dir, seedFile)) { // another process was quicker
		return readIdentity(dir)
	}
	identity, err := nkeys.CreateUser()
	if err != nil {
		return nil, err
	}
	seed, err := identity.Seed()
	if err != nil {
		return nil, err
	}
	return identity, atomicfile.Write(filepath.Join(dir, seedFile), append(seed, '\n'), secretMode)
}

func readIdentity(dir string) (nkeys.KeyPair, error) {
	path := filepath.Join(dir, seedFile)
	if !exists(path) {
		return nil, fmt.Errorf("%s: %w; copy in the one that parley keygen made", path, fs.ErrNotExist)
	}
	seed, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	identity, err := nkeys.FromSeed(bytes.TrimSpace(seed))
	if err != nil || nkeys.CompatibleKeyPair(identity, nkeys.PrefixByteUser) != nil {
		return nil, fmt.Errorf("%s: this is not the seed of a user nkey", path)
	}
	return identity, nil
}

// checkKey does not quote the key: a wrong one may well be a secret seed.
func checkKey(key string) error {
	if !nkeys.IsValidPublicUserKey(key) {
		return errors.New("the key is not a public user nkey: 56 characters that start with U, as parley keygen prints")
	}
	return nil
}

func exists(path string) bool { return !input.IsMissing(path) }
