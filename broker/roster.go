package broker

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/protocol"
)

// roster is the broker's list of addresses and members.
type roster struct {
	Version int      `json:"version"`
	URLs    []string `json:"urls"`
	Members []Member `json:"members"`
	Revoked []Member `json:"revoked,omitempty"`
	// Discreet lists the rooms whose kits are so.
	Discreet []protocol.Room `json:"discreet,omitempty"`
}

func requireBrokerKit(dir string) error {
	if !exists(filepath.Join(dir, rosterFile)) {
		return fmt.Errorf("%s is not a broker's kit: it has no %s (parley init writes kits)", dir, rosterFile)
	}
	return nil
}

func readRoster(dir string) (*roster, error) {
	if err := requireBrokerKit(dir); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, rosterFile)
	r, err := jsonfile.Read[roster](path, kitVersion)
	if err != nil {
		return nil, err
	}
	_, badURL := parseURLs(r.URLs)
	if err := errors.Join(badURL, r.checkMembers()); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// write stores the roster, and the same again as configuration for nats-server.
func (r *roster) write(dir string) error {
	if err := r.writeConfig(dir); err != nil {
		return err
	}
	return jsonfile.Write(filepath.Join(dir, rosterFile), r, publicMode)
}

func (r *roster) checkMembers() error {
	owners := map[string]string{}
	for _, m := range r.Members {
		if owner, taken := owners[m.Key]; taken {
			return fmt.Errorf("%q and %q have the same key; each needs its own", owner, m.Name)
		}
		owners[m.Key] = m.Name
		if err := m.check(); err != nil {
			return err
		}
	}
	return nil
}

// parties returns the keys of those who take part in a room's negotiations.
func (r *roster) parties(room protocol.Room) map[string]string {
	keys := map[string]string{}
	for _, m := range r.Members {
		if m.Room == room && (m.Role == JobShop || m.Role == Consumer || m.Role == Tally) {
			keys[m.Name] = m.Key
		}
	}
	return keys
}

// Revoke takes the members called name out of a room of the broker's kit in
// dir. A broker that serves this kit disconnects them within a second.
func Revoke(dir string, room protocol.Room, name string) error {
	if err := requireBrokerKit(dir); err != nil {
		return err
	}
	unlock, err := lockFolder(dir, rosterLock)
	if err != nil {
		return err
	}
	defer unlock()
	r, err := readRoster(dir)
	if err != nil {
		return err
	}
	var kept []Member
	for _, m := range r.Members {
		if m.Room == room && m.Name == name {
			r.Revoked = append(r.Revoked, m)
		} else {
			kept = append(kept, m)
		}
	}
	if len(kept) == len(r.Members) {
		return fmt.Errorf("%s: room %q has no member %q", filepath.Join(dir, rosterFile), room, name)
	}
	r.Members = kept
	return r.write(dir)
}

func (r *roster) isRevoked(key string) bool {
	return slices.ContainsFunc(r.Revoked, func(m Member) bool { return m.Key == key })
}
