// Package provision turns a scenario into kits: it enrols the parties with a
// broker, and gives each its own files and no other's.
package provision

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/labels"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Request says what to provision.
type Request struct {
	// Scenario is a scenario's folder, or its public file. Private files may be missing.
	Scenario  string
	Out       string
	BrokerKit string // by default Out/broker
	URLs      []string
	Room      protocol.Room // by default broker.DefaultRoom
	// Keys holds the public keys of the members that made their own, by name.
	Keys map[string]string
	// Clients names those who use the solvers and do not negotiate.
	Clients []string
	// Discreet is that of [broker.Order].
	Discreet bool
	// Authority is that of [broker.Order].
	Authority string
	// Seed, if set, gives each party the secret of its blur, so that a simulation repeats.
	Seed *uint64
	// Renegotiation lets private files list jobs that are gone, and leave out some that are not, which may be finished.
	// A kit that has agreements is taken so anyway.
	Renegotiation bool
	// Warn, if set, is told of the tables that go into several consumers' kits.
	Warn func(warnings []string)
}

// Kit tells what became of one member.
type Kit struct {
	broker.Member
	Dir     string
	Revoked bool
	// Lacks names the private file that its owner has yet to add, if any.
	Lacks string
	// Digest is that of the problem which a consumer will be invited to.
	Digest string

	blurs      bool // its private file asks for blur
	hasHistory bool // so its private file is matched with the jobs only when it is invited
}

// Kits writes the kits of a request, and returns the public problem too.
func Kits(r Request) (*schedule.Shop, []Kit, error) {
	public := r.Scenario
	if info, err := os.Stat(public); err != nil {
		return nil, nil, input.PathError(public, err)
	} else if info.IsDir() {
		public = filepath.Join(public, scenarios.PublicFile)
	}
	read, err := scenarios.ReadPublic(public)
	if err != nil {
		return nil, nil, err
	}
	shop := read.Shop
	consumerFiles, err := consumerfile.Find(filepath.Join(filepath.Dir(public), scenarios.ConsumersFolder), shop.Consumers)
	if err != nil {
		return nil, nil, err
	}
	members, err := r.members(shop)
	if err != nil {
		return nil, nil, err
	}
	kits := make([]Kit, len(members))
	secrets := make([]string, len(members))
	faults := []error(nil)
	for i, m := range members {
		kits[i] = Kit{Member: m, Dir: filepath.Join(r.Out, m.Folder())}
		kits[i].hasHistory = r.Renegotiation || !input.IsMissing(filepath.Join(kits[i].Dir, archive.Folder))
		secrets[i], err = kits[i].findSecret(filepath.Dir(public), consumerFiles, shop)
		faults = append(faults, err)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, nil, err
	}
	if r.Warn != nil {
		r.Warn(consumerfile.SharedTables(consumerFiles, scenarios.Files))
	}
	revoked, err := broker.Issue(broker.Order{Dir: r.Out, BrokerDir: r.BrokerKit, URLs: r.URLs, Members: members, Discreet: r.Discreet, Authority: r.Authority})
	if err != nil {
		return nil, nil, err
	}
	for i := range kits {
		kit := &kits[i]
		kit.Revoked = slices.ContainsFunc(revoked, func(m broker.Member) bool { return m.Token() == kit.Token() })
		if kit.Role == broker.JobShop {
			faults = append(faults, copyWithTables(public, filepath.Join(kit.Dir, scenarios.PublicFile), 0o644))
		}
		if kit.Role == broker.Consumer && !kit.Revoked {
			faults = append(faults, writeLabels(kit, read))
		}
		if secrets[i] != "" && !kit.Revoked {
			faults = append(faults, copyWithTables(secrets[i], filepath.Join(kit.Dir, kit.Name+".yaml"), 0o600), r.giveBlurSecret(kit))
		}
	}
	return shop, kits, errors.Join(faults...)
}

// writeLabels ties the labels to the problem that the consumer will be invited to.
func writeLabels(kit *Kit, public *scenarios.Public) error {
	isDiscreet, err := broker.IsDiscreet(kit.Dir)
	if err != nil {
		return err
	}
	invitedTo := public.Shop
	if isDiscreet {
		if invitedTo, err = invitedTo.Excerpt(slices.Index(invitedTo.Consumers, kit.Name)); err != nil {
			return err
		}
	}
	kit.Digest = invitedTo.Digest()
	return labels.Write(kit.Dir, public, kit.Name, kit.Digest)
}

// giveBlurSecret lets a kit be read-only from here on. An agent whose private file comes later makes its own.
func (r Request) giveBlurSecret(kit *Kit) (err error) {
	switch {
	case !kit.blurs:
	case r.Seed != nil:
		err = blur.FromSeed(*r.Seed, kit.Name).Write(kit.Dir)
	default:
		_, err = blur.Open(kit.Dir)
	}
	return err
}

func (r Request) members(shop *schedule.Shop) ([]broker.Member, error) {
	var members []broker.Member
	unused := maps.Clone(r.Keys)
	add := func(role broker.Role, names ...string) {
		for _, name := range names {
			members = append(members, broker.Member{Room: cmp.Or(r.Room, broker.DefaultRoom), Role: role, Name: name, Key: unused[name]})
			delete(unused, name)
		}
	}
	add(broker.JobShop, schedule.ShopParty)
	add(broker.Consumer, shop.Consumers...)
	add(broker.Tally, protocol.TallyParty)
	add(broker.Solver, string(broker.Solver))
	add(broker.Client, r.Clients...)
	for name := range unused {
		return nil, fmt.Errorf("there is a key for %q, who is not in the scenario%s", name, input.DidYouMean(name, shop.Parties()))
	}
	return members, nil
}

// findSecret returns the path of the member's private file, checked, if the scenario has it.
func (k *Kit) findSecret(scenario string, consumerFiles map[string]string, shop *schedule.Shop) (string, error) {
	var path string
	switch k.Role {
	case broker.JobShop:
		path = filepath.Join(scenario, scenarios.JobShopFile)
	case broker.Consumer:
		path = cmp.Or(consumerFiles[k.Name], filepath.Join(scenario, scenarios.ConsumersFolder, k.Name+".yaml"))
	default:
		return "", nil
	}
	if input.IsMissing(path) {
		if own := filepath.Join(k.Dir, filepath.Base(path)); input.IsMissing(own) {
			k.Lacks = filepath.Base(path)
		}
		return "", nil
	}
	if k.Role == broker.JobShop {
		terms, err := scenarios.LoadJobShop(path, shop)
		k.blurs = terms.Blur.Weight > 0
		return path, err
	}
	file, err := scenarios.ReadConsumer(path)
	if err != nil {
		return path, err
	}
	k.blurs = file.HasBlur()
	if !k.hasHistory {
		_, err = file.Bind(shop, k.Name)
	}
	return path, err
}

func copyWithTables(from, to string, mode fs.FileMode) error {
	tables, err := scenarios.Files(from)
	if err != nil {
		return err
	}
	for _, table := range tables {
		err = errors.Join(err, copyFile(filepath.Join(filepath.Dir(from), table), filepath.Join(filepath.Dir(to), table), mode))
	}
	return errors.Join(err, copyFile(from, to, mode))
}

func copyFile(from, to string, mode fs.FileMode) error {
	data, err := input.ReadFile(from)
	if err != nil {
		return err
	}
	return atomicfile.Write(to, data, mode)
}
