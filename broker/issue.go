package broker

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Order says which kits [Issue] is to write.
type Order struct {
	// Dir receives a folder for each member.
	Dir string
	// BrokerDir is the broker's kit, new or in use; by default Dir/broker.
	BrokerDir string
	// URLs are the addresses of the broker's nodes; by default those it already has.
	// With port 0, the broker picks a free port each time it starts.
	URLs []string
	// Members get a new identity, unless they have one or bring their own Key.
	Members []Member
	// Discreet makes the members' rooms discreet: see [Kit.Discreet]. A room then stays so in later orders.
	Discreet bool
	// Authority is the PEM file of the authority behind the broker's certificate, or [SystemAuthority]
	// or [ParleyAuthority]. It holds for later orders too. If it is empty, a kit that
	// was set up for an organisation's own authority stays so, and the others follow the job shop's.
	Authority string
}

// Issue writes the kits of an order and enrols their members with the broker,
// even while it runs. It can be repeated, and never replaces a key. Calls of Issue
// and [Revoke] on one broker's kit take turns, also across processes.
//
// It returns the members that it passed over because their key is revoked.
func Issue(order Order) (revoked []Member, err error) {
	if order.BrokerDir == "" {
		order.BrokerDir = filepath.Join(order.Dir, "broker")
	}
	// A mistaken order should leave no folder behind, and the lock makes one.
	if !exists(order.BrokerDir) {
		if _, err := parseURLs(order.URLs); err != nil {
			return nil, err
		}
	}
	unlock, err := lockFolder(order.BrokerDir, rosterLock)
	if err != nil {
		return nil, err
	}
	defer unlock()
	r := &roster{Version: kitVersion}
	if exists(filepath.Join(order.BrokerDir, rosterFile)) {
		if r, err = readRoster(order.BrokerDir); err != nil {
			return nil, err
		}
	}
	if len(order.URLs) > 0 {
		r.URLs = order.URLs
	}
	addresses, err := parseURLs(r.URLs)
	if err != nil {
		return nil, err
	}
	var enrolled []Member
	for _, m := range order.Members {
		if order.Discreet && !slices.Contains(r.Discreet, m.Room) {
			r.Discreet = append(r.Discreet, m.Room)
		}
		switch m, err := r.enrol(m, filepath.Join(order.Dir, m.Folder())); {
		case errors.Is(err, ErrRefused):
			revoked = append(revoked, m)
		case err != nil:
			return nil, fmt.Errorf("%s %q: %w", m.Role, m.Name, err)
		default:
			enrolled = append(enrolled, m)
		}
	}
	if err := r.checkMembers(); err != nil {
		return nil, err
	}
	certificate, err := ensureCertificate(order.BrokerDir, addresses)
	if err != nil {
		return nil, err
	}
	policy, err := newTrustPolicy(order, certificate)
	if err != nil {
		return nil, err
	}
	for _, m := range enrolled {
		if err := r.writeKit(filepath.Join(order.Dir, m.Folder()), m, policy); err != nil {
			return nil, err
		}
	}
	return revoked, r.write(order.BrokerDir)
}

// enrol settles the member's key: the one it brings, that of its kit, that of
// the roster, or a new one. Those of them that exist must agree.
func (r *roster) enrol(m Member, kitDir string) (Member, error) {
	if m.Role == Consumer || m.Role == Client {
		if err := schedule.CheckConsumerName(m.Name); err != nil {
			return m, err
		}
	}
	if m.Key != "" {
		if err := checkKey(m.Key); err != nil {
			return m, err
		}
	}
	keys := []string{m.Key}
	if exists(filepath.Join(kitDir, seedFile)) {
		held, err := Keygen(kitDir)
		if err != nil {
			return m, err
		}
		keys = append(keys, held)
	}
	same := func(other Member) bool { return other.Token() == m.Token() }
	listed := slices.IndexFunc(r.Members, same)
	if listed >= 0 {
		keys = append(keys, r.Members[listed].Key)
	}
	keys = slices.Compact(slices.DeleteFunc(keys, func(key string) bool { return key == "" }))

	var err error
	switch {
	case len(keys) > 1:
		return m, fmt.Errorf("it already has another key; to replace that, revoke it, delete %s and run parley keygen on its folder, or use another room", filepath.Join(kitDir, seedFile))
	case len(keys) == 1 && r.isRevoked(keys[0]), len(keys) == 0 && exists(kitDir) && slices.ContainsFunc(r.Revoked, same):
		return m, ErrRefused
	case len(keys) == 1:
		m.Key = keys[0]
	default:
		m.Key, err = Keygen(kitDir)
	}
	if err == nil && listed < 0 {
		r.Members = append(r.Members, m)
	}
	return m, err
}

func (r *roster) writeKit(dir string, m Member, policy trustPolicy) error {
	if err := os.MkdirAll(dir, folderMode); err != nil {
		return err
	}
	trusted, err := policy.of(dir)
	if err != nil {
		return err
	}
	kit := kitRecord{Version: kitVersion, Member: m, URLs: r.URLs, TLSName: trusted.name}
	keys := r.parties(m.Room)
	kit.Discreet = slices.Contains(r.Discreet, m.Room)
	if kit.Discreet {
		kit.Version = discreetVersion
	}
	if kit.Discreet && m.Role != JobShop && m.Role != Tally {
		maps.DeleteFunc(keys, func(name, _ string) bool {
			return name != m.Name && name != schedule.ShopParty && name != protocol.TallyParty
		})
	}
	return errors.Join(
		trusted.writeCertificates(dir),
		jsonfile.Write(filepath.Join(dir, keysFile), keysRecord{Version: kitVersion, Keys: keys}, publicMode),
		jsonfile.Write(filepath.Join(dir, kitFile), kit, publicMode),
	)
}
