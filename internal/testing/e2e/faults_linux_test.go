package e2e

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/schedule"
)

var (
	faults    = flag.Int("faults", 20, "how many faults TestFaults causes, at least")
	faultSeed = flag.Uint64("fault-seed", 1, "the seed from which TestFaults draws them")
)

// negotiationsAtOnce is high because most of their time is spent waiting for a fault to be noticed.
const negotiationsAtOnce = 12

// troubledMode is a kind of negotiation, and what it reaches undisturbed.
type troubledMode struct {
	name, scenario string
	kitFlags       []string
	shopFlags      []string
	want           []schedule.Row
}

func troubledModes(t *testing.T) []troubledMode {
	const rounds = "--rounds=100"
	demo := example(t, "demo")
	changed := mondaysShop(t)
	monday := t.TempDir()
	run(t, changed, monday, rounds)
	addNews(t, changed)
	modes := []troubledMode{
		{name: "open", scenario: demo, shopFlags: []string{rounds}},
		{name: "blind", scenario: demo, shopFlags: []string{rounds, "--blind"}},
		{name: "discreet", scenario: demo, shopFlags: []string{rounds}, kitFlags: []string{"--discreet"}},
		{name: "renegotiated", scenario: changed, shopFlags: []string{rounds, "--from", monday, "--now=4"}},
	}
	for i, mode := range modes {
		modes[i].want = undisturbed(t, mode.scenario, slices.Concat(mode.shopFlags, mode.kitFlags)...)
	}
	return modes
}

// faultCount is what all the negotiations have been through.
type faultCount struct {
	mu           sync.Mutex
	negotiations int
	promised     int // the faults that have been caused, and those of the negotiations under way
	events       map[string]int
}

// next returns the number of another negotiation, if the faults so far may not be enough.
func (c *faultCount) next() (number int, isNeeded bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.promised >= *faults {
		return 0, false
	}
	c.promised += len(faultKinds)
	c.negotiations++
	return c.negotiations - 1, true
}

// add does not count the faults that came too late to be caused.
func (c *faultCount) add(o *ordeal) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.promised -= len(o.faults)
	for _, event := range o.events {
		c.events[event]++
	}
}

func TestFaults(t *testing.T) {
	t.Parallel()
	modes := troubledModes(t)
	count := &faultCount{events: map[string]int{}}
	var workers sync.WaitGroup
	for range negotiationsAtOnce {
		workers.Go(func() {
			for number, isNeeded := count.next(); isNeeded; number, isNeeded = count.next() {
				mode := modes[number%len(modes)]
				t.Run(fmt.Sprint(number, " ", mode.name), func(t *testing.T) {
					o := newOrdeal(t, mode, rand.New(rand.NewPCG(*faultSeed, uint64(number))))
					o.endure()
					count.add(o)
					o.hasOneResult(mode.want)
				})
			}
		})
	}
	workers.Wait()
	t.Logf("%d faults in %d negotiations", count.promised, count.negotiations)
	for _, event := range slices.Sorted(maps.Keys(count.events)) {
		t.Logf("%5d %s", count.events[event], event)
	}
}

// hasOneResult demands that every party has the undisturbed schedule, and that no kit holds another result of that problem.
func (d *deployment) hasOneResult(want []schedule.Row) {
	whole := d.result("jobshop")
	sameSchedule(d.t, whole.Schedule, want)
	for _, party := range d.shop.Parties() {
		own := d.result(party)
		if own.Negotiation != whole.Negotiation {
			d.t.Fatalf("%s has the result of %s, and the shop that of %s", party, own.Negotiation, whole.Negotiation)
		}
		if own.IsPart() {
			sameSchedule(d.t, own.Schedule, value(own.ShopOf(d.shop)).RowsOf(want))
		} else {
			sameSchedule(d.t, own.Schedule, want)
		}
		must(d.t, filepath.WalkDir(d.kit(party), func(path string, entry fs.DirEntry, err error) error {
			if err != nil || !strings.HasPrefix(entry.Name(), "result") {
				return err
			}
			kept, err := agreement.Read(path)
			if err == nil && kept.Problem == own.Problem && kept.Digest() != own.Digest() {
				return fmt.Errorf("%s is a second signed result", path)
			}
			return err
		}))
	}
}
