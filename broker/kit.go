package broker

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/internal/storage/jsonfile"
)

const (
	// kitVersion is the version of every JSON file in a kit.
	kitVersion = 1
	// discreetVersion is that of a discreet kit.json instead. A Parley that would show everything to everyone refuses it.
	discreetVersion = 2
)

// The files of kits.
const (
	kitFile         = "kit.json"
	keysFile        = "keys.json"
	seedFile        = "identity.seed"
	certificateFile = "broker.crt"
	privateKeyFile  = "broker.key"
	rosterFile      = "members.json"
	authorityFile   = "authority.json"
	accessFile      = "connection.json"
)

// Kit is one member's folder: who it is, where its broker is, and whom it trusts.
type Kit struct {
	Member
	Dir string
	// URLs are the broker's addresses.
	URLs []string
	// Keys holds the public key of each party in the member's room, by name.
	Keys map[string]string
	// Identity is the member's secret key.
	Identity nkeys.KeyPair
	// Discreet says that no consumer in the room is to learn of another. A consumer's Keys then lack theirs.
	Discreet bool

	tlsName string
	access  access
}

type kitRecord struct {
	Version int `json:"version"`
	Member
	URLs []string `json:"urls"`
	// TLSName is the name expected in the broker's certificate; if empty, the URL's host.
	TLSName  string `json:"tls_name,omitempty"`
	Discreet bool   `json:"discreet,omitempty"`
}

type keysRecord struct {
	Version int               `json:"version"`
	Keys    map[string]string `json:"keys"`
}

// OpenKit reads the kit in dir, with its owner's connection.json if there is one.
func OpenKit(dir string) (*Kit, error) {
	path := filepath.Join(dir, kitFile)
	if !exists(path) {
		return nil, fmt.Errorf("%s is not a party's kit: it has no %s (parley init writes kits)", dir, kitFile)
	}
	record, err := jsonfile.Read[kitRecord](path, discreetVersion)
	if err != nil {
		return nil, err
	}
	if err := record.check(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if _, err := parseURLs(record.URLs); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	kit := &Kit{Member: record.Member, Dir: dir, URLs: record.URLs, Discreet: record.Discreet, tlsName: record.TLSName}
	if kit.access, err = readAccess(dir); err != nil {
		return nil, err
	}
	if len(kit.access.URLs) > 0 {
		kit.URLs = kit.access.URLs
	}
	if kit.Keys, err = ReadKeys(dir); err != nil {
		return nil, err
	}
	if kit.Identity, err = readIdentity(dir); err != nil {
		return nil, err
	}
	if key, err := kit.Identity.PublicKey(); err != nil || key != kit.Key {
		return nil, fmt.Errorf("%s: this is not the key that the kit was issued for, %s", filepath.Join(dir, seedFile), kit.Key)
	}
	return kit, nil
}

// IsDiscreet returns [Kit.Discreet] of the kit in dir, which need not hold its member's key yet.
func IsDiscreet(dir string) (bool, error) {
	record, err := jsonfile.Read[kitRecord](filepath.Join(dir, kitFile), discreetVersion)
	if err != nil {
		return false, err
	}
	return record.Discreet, nil
}

// Redirect makes the kit reach its broker at other URLs.
func (k *Kit) Redirect(urls []string) error {
	_, err := parseURLs(urls)
	if err == nil {
		k.URLs = urls
	}
	return err
}

// Require returns an error unless the kit was issued for role.
func (k *Kit) Require(role Role) error {
	if k == nil {
		return fmt.Errorf("a %s needs a kit, which broker.OpenKit reads", role)
	}
	if k.Role != role {
		return fmt.Errorf("%s is the kit of a %s, not of a %s", k.Dir, k.Role, role)
	}
	return nil
}

// DefaultOut returns the folder for the member's results, unless it names another.
func (k *Kit) DefaultOut() string { return filepath.Join(k.Dir, "out") }

// ReadKeys returns the parties' public keys, by name, from a kit or from its keys.json.
func ReadKeys(path string) (map[string]string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, keysFile)
	}
	record, err := jsonfile.Read[keysRecord](path, kitVersion)
	if err != nil {
		return nil, err
	}
	if record.Keys == nil {
		return nil, fmt.Errorf("%s: it lists no keys", path)
	}
	for name, key := range record.Keys {
		if err := checkKey(key); err != nil {
			return nil, fmt.Errorf("%s: %q: %w", path, name, err)
		}
	}
	return record.Keys, nil
}
