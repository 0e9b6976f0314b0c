package e2e

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
)

var fullSize = flag.Bool("slow", false, "run TestSlowLinksAtFullSize")

const (
	megabit = 1_000_000
	// crawl makes a message of 700 kB take 14 s, which is longer than an agent allows a link to be silent.
	crawl = 400_000
	// usualServer undoes the long write deadline of the generated configuration.
	usualServer = `write_deadline: "10s"` + "\n"
)

// slowCase is a negotiation with one party on a slow link.
type slowCase struct {
	jobs, machines, consumers int
	flags                     []string
	bitsPerSecond             int
	isShopSlow                bool   // or else the first consumer is
	server                    string // lines for an organisation's own; without them, parley broker serves
}

// slowRun is a slowCase under way.
type slowRun struct {
	*deployment
	cable   *cable
	parties map[string]*process
}

func (c slowCase) deploy(t *testing.T) *deployment {
	scenario := t.TempDir()
	parley(t, "generate", "--out", scenario, fmt.Sprint("--jobs=", c.jobs), fmt.Sprint("--machines=", c.machines), fmt.Sprint("--consumers=", c.consumers)).exits(0)
	d := deploy(t, scenario, 1)
	if c.server == "" {
		d.start("broker").logs("is up")
	} else {
		d.ownNATS(newestNATS, c.server)
	}
	return d
}

func (c slowCase) start(t *testing.T) slowRun {
	d := c.deploy(t)
	r := slowRun{deployment: d, cable: layCable(t, d.urls[0], cableTraits{bitsPerSecond: c.bitsPerSecond}), parties: map[string]*process{}}
	for i, name := range d.shop.Consumers {
		flags := []string{"--no-report"}
		if i == 0 && !c.isShopSlow {
			flags = append(flags, r.cable.flag())
		}
		r.parties[name] = d.start(name, flags...).logs("waiting for the job shop")
	}
	flags := slices.Clone(c.flags)
	if c.isShopSlow {
		flags = append(flags, r.cable.flag())
	}
	r.parties["jobshop"] = d.start("jobshop", flags...)
	return r
}

// endsSigned allows the negotiation any time, as long as no party loses its connection.
func (c slowCase) endsSigned(t *testing.T) {
	r := c.start(t)
	shop := r.parties["jobshop"]
	for !shop.ended() {
		before := r.cable.carried.Load()
		if !eventually(t, func() bool { return shop.ended() || r.cable.carried.Load() > before+packetSize }) {
			t.Fatalf("the negotiation stands still:\n%s", &shop.stderr)
		}
		for _, party := range r.parties {
			party.neverLogged("lost the broker")
		}
	}
	shop.exits(0, "every party has its copy")
	sameSchedule(t, r.result(r.shop.Consumers[0]).Schedule, r.result("jobshop").Schedule)
	t.Logf("the link carried %.1f MB, and the shop said %d times that it was sending", float64(r.cable.carried.Load())/1e6, strings.Count(shop.stderr.String(), "still sending"))
}

func TestSlowLinks(t *testing.T) {
	t.Parallel()
	// The patience is shorter than the longest message takes.
	ladder := []string{"--rounds=3", "--batch=16", "--patience=10s"}
	gdoa := []string{"--mechanism=gdoa", "--rounds=1", "--subpopulation=175", "--patience=10s"}
	sideBySide(t, map[string]func(*testing.T){
		"gdoa":            slowCase{jobs: 50, machines: 20, consumers: 4, flags: gdoa, bitsPerSecond: crawl, server: usualServer}.endsSigned,
		"ladder":          slowCase{jobs: 100, machines: 10, consumers: 2, flags: ladder, bitsPerSecond: crawl}.endsSigned,
		"shop":            slowCase{jobs: 100, machines: 10, consumers: 2, flags: ladder, bitsPerSecond: crawl, isShopSlow: true}.endsSigned,
		"max_pending":     slowCase{jobs: 260, machines: 10, consumers: 2, flags: ladder, bitsPerSecond: 8 * megabit, server: "max_pending: 1MB"}.endsSigned,
		"silent consumer": aSlowShopNamesTheSilentConsumer,
	})
}

func aSlowShopNamesTheSilentConsumer(t *testing.T) {
	const firstRequest = 2 * 1000 * 1000 // consumers × subpopulation × operations
	flags := []string{"--mechanism=gdoa", "--subpopulation=1000", "--patience=8s"}
	r := slowCase{jobs: 50, machines: 20, consumers: 2, flags: flags, bitsPerSecond: crawl, isShopSlow: true}.start(t)
	shop := r.parties["jobshop"].logs("still sending a ")
	silent := r.shop.Consumers[1]
	r.parties[silent].kill()
	shop.exits(1, fmt.Sprintf("consumer %q: it has been silent for 8s", silent), "the same command resumes")
	shop.neverLogged(fmt.Sprintf("consumer %q", r.shop.Consumers[0]))
	if carried := r.cable.carried.Load(); carried > firstRequest {
		t.Errorf("the shop sent the whole request, %d bytes, before it gave up", carried)
	}
}

func TestSlowLinksAtFullSize(t *testing.T) {
	if !*fullSize {
		t.Skip("-slow runs this test")
	}
	gdoa := []string{"--mechanism=gdoa", "--rounds=3"}
	sideBySide(t, map[string]func(*testing.T){
		"gdoa":   slowCase{jobs: 50, machines: 20, consumers: 16, flags: gdoa, bitsPerSecond: megabit, server: usualServer}.endsSigned,
		"ladder": slowCase{jobs: 500, machines: 20, consumers: 16, flags: []string{"--rounds=100"}, bitsPerSecond: megabit, server: usualServer}.endsSigned,
		"shop":   slowCase{jobs: 50, machines: 20, consumers: 16, flags: gdoa, bitsPerSecond: megabit, server: usualServer, isShopSlow: true}.endsSigned,
	})
}

func TestReleasedPartiesTakeAndSendLongMessages(t *testing.T) {
	t.Parallel()
	// Each request has 800 kB and each answer 400 kB, so both are paced.
	flags := []string{"--mechanism=gdoa", "--rounds=1", "--subpopulation=400"}
	for _, shopIsReleased := range []bool{true, false} {
		t.Run(fmt.Sprint("released shop ", shopIsReleased), func(t *testing.T) {
			scenario := t.TempDir()
			parley(t, "generate", "--out", scenario, "--jobs=50", "--machines=20", "--consumers=2").exits(0)
			d := deployReleased(t, scenario)
			released(t, "consumer", d.kit(d.shop.Consumers[0]))
			d.start(d.shop.Consumers[1])
			if shopIsReleased {
				released(t, append([]string{"jobshop", d.kit("jobshop")}, flags...)...).exits(0)
			} else {
				d.start("jobshop", flags...).exits(0)
			}
			sameSchedule(t, d.result(d.shop.Consumers[0]).Schedule, d.result(d.shop.Consumers[1]).Schedule)
		})
	}
}
