package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// ordealDelay draws a negotiation out, at no cost in CPU time, so that faults land inside its stages.
	ordealDelay = 2 * time.Millisecond
	ordealPoll  = 4 * time.Millisecond
	// ordealPatience outlasts a black hole, but not the longest pauses.
	ordealPatience = 16 * time.Second
	// roomOnFullDisk lets a file be begun, but not finished.
	roomOnFullDisk = 64

	delivered = "every party has its copy"
)

// The kinds of fault.
const (
	kill      = "kill"
	pause     = "pause"
	cut       = "cut link"
	blackHole = "black hole"
	fullDisk  = "full disk"
)

var faultKinds = []string{kill, pause, cut, blackHole, fullDisk}

// faultStages are the shop's log lines, each with about how long it is until the next.
var faultStages = []struct {
	log     string
	lasting time.Duration
}{
	{"inviting", 50 * time.Millisecond},
	{"all parties are present", 200 * time.Millisecond},
	{"climbing", 500 * time.Millisecond},
	{"closing", 10 * time.Millisecond},
	{"signing", 20 * time.Millisecond},
	{"the schedule is signed", time.Millisecond},
}

type fault struct {
	kind, victim string
	stage        int
	delay        time.Duration // after the stage has begun
	lasting      time.Duration // of a pause, of a full disk, or until a killed process is started again
}

// ordeal is one negotiation under faults, with operators who start again whatever stops.
type ordeal struct {
	*deployment
	faults  []fault // still to come
	due     time.Time
	members map[string]*member
	shopLog string // of the shop's earlier processes
	events  []string
}

// member is the broker or a party.
type member struct {
	*process
	cable *cable // nil for the broker
	// troubles holds when each lasting kind of fault ends.
	troubles    map[string]time.Time
	hadFullDisk bool // this process
	hasLeft     bool // with its work done
}

func newOrdeal(t *testing.T, mode troubledMode, rng *rand.Rand) *ordeal {
	o := &ordeal{deployment: deploy(t, mode.scenario, 1, mode.kitFlags...), members: map[string]*member{}}
	o.blurAsRunDoes()
	o.members["broker"] = &member{process: o.start("broker"), troubles: map[string]time.Time{}}
	parties := o.shop.Parties()
	if slices.Contains(mode.shopFlags, "--blind") {
		parties = append(parties, "tally")
	}
	for _, name := range parties {
		link := layCable(t, o.urls[0], cableTraits{delay: ordealDelay})
		flags := []string{link.flag()}
		if name == "jobshop" {
			flags = slices.Concat(flags, mode.shopFlags, []string{fmt.Sprint("--patience=", ordealPatience)})
		}
		o.members[name] = &member{process: o.start(name, flags...), cable: link, troubles: map[string]time.Time{}}
	}
	for _, kind := range faultKinds {
		o.faults = append(o.faults, drawFault(rng, kind, parties, o.shop.Parties()))
	}
	slices.SortStableFunc(o.faults, func(a, b fault) int { return a.stage - b.stage })
	t.Cleanup(o.explainFailure)
	return o
}

func drawFault(rng *rand.Rand, kind string, connected, signers []string) fault {
	// One pause in so many outlasts the shop's patience.
	const longPauseOdds = 12
	victims := connected
	longest := time.Second
	switch kind {
	case kill, pause:
		victims = append(slices.Clone(connected), "broker")
	case fullDisk: // nobody else writes
		victims = signers
		longest = 4 * time.Second
	}
	f := fault{kind: kind, victim: victims[rng.IntN(len(victims))], stage: rng.IntN(len(faultStages))}
	f.delay = time.Duration(rng.Int64N(int64(faultStages[f.stage].lasting)))
	f.lasting = time.Duration(rng.Int64N(int64(longest)))
	if kind == pause && rng.IntN(longPauseOdds) == 0 {
		f.lasting += ordealPatience
	}
	return f
}

// endure returns when the shop has told everyone the result.
func (o *ordeal) endure() {
	shop := o.members["jobshop"]
	for began := time.Now(); ; time.Sleep(ordealPoll) {
		if time.Since(began) > hang {
			o.t.Fatal("the negotiation hangs")
		}
		o.causeWhatIsDue()
		for name, m := range o.members {
			m.heal()
			if !m.ended() {
				continue
			}
			if m == shop && strings.Contains(shop.stderr.String(), delivered) {
				return // started again, it would open a new negotiation
			}
			o.attendTo(name, m)
		}
	}
}

func (o *ordeal) causeWhatIsDue() {
	for len(o.faults) > 0 {
		f := o.faults[0]
		if o.due.IsZero() && o.hasReached(f.stage) {
			o.due = time.Now().Add(f.delay)
		}
		if o.due.IsZero() || time.Now().Before(o.due) {
			return
		}
		m := o.members[f.victim]
		if m.ended() || !m.suffer(f) {
			return // it waits for its victim to be back
		}
		o.t.Logf("%s: %s of %s after %q, for %v", time.Now().Format(time.TimeOnly), f.kind, f.victim, faultStages[f.stage].log, f.lasting)
		o.events = append(o.events, "fault: "+f.kind)
		o.faults = o.faults[1:]
		o.due = time.Time{}
	}
}

func (o *ordeal) hasReached(stage int) bool {
	log := o.shopLog + o.members["jobshop"].stderr.String()
	for _, later := range faultStages[stage:] {
		if strings.Contains(log, later.log) {
			return true
		}
	}
	return false
}

// suffer reports whether the fault found anything to strike.
func (m *member) suffer(f fault) bool {
	switch f.kind {
	case cut:
		return m.cable.cut()
	case blackHole:
		return m.cable.blackHole()
	case kill:
		m.kill()
	case pause:
		if m.cmd.Process.Signal(syscall.SIGSTOP) != nil {
			return false
		}
	case fullDisk:
		if m.limitFiles(roomOnFullDisk) != nil {
			return false
		}
		m.hadFullDisk = true
	}
	m.troubles[f.kind] = time.Now().Add(f.lasting)
	return true
}

// limitFiles makes writes fail as on a full disk, for this process alone and without privileges.
func (m *member) limitFiles(bytes uint64) error {
	return unix.Prlimit(m.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil)
}

func (m *member) heal() {
	for kind, until := range m.troubles {
		if time.Now().Before(until) {
			continue
		}
		delete(m.troubles, kind)
		// Either fails only if the process has just ended.
		switch {
		case m.ended():
		case kind == pause:
			_ = m.cmd.Process.Signal(syscall.SIGCONT)
		case kind == fullDisk:
			_ = m.limitFiles(unix.RLIM_INFINITY)
		}
	}
}

// attendTo starts a member again that has ended, once its troubles are over. It must have said why it ended.
func (o *ordeal) attendTo(name string, m *member) {
	if len(m.troubles) > 0 || m.hasLeft {
		return
	}
	status := m.cmd.ProcessState.ExitCode()
	said := m.stderr.String()
	switch {
	case status == 0 && name != "jobshop":
		m.hasLeft = true
		return
	case status >= 0: // it was not killed
		cause := m.causeOfStop(status, said)
		if cause == "" {
			o.t.Fatalf("%s exits %d for no clear cause", name, status)
		}
		o.events = append(o.events, "stop: "+cause)
	}
	o.t.Logf("%s ended with %d, and had said:\n%s", name, status, said)
	if name == "jobshop" {
		o.shopLog += said
		for _, other := range o.members {
			if other.hasLeft { // its word may have been lost
				other.startAgain()
			}
		}
	}
	m.startAgain()
}

func (m *member) startAgain() {
	m.process = m.restart()
	m.hadFullDisk = false
	m.hasLeft = false
}

// causeOfStop returns nothing unless the process has named a cause that the faults can have given it.
func (m *member) causeOfStop(status int, said string) string {
	const unconfirmed = "has not confirmed its copy"
	if status == 0 && strings.Contains(said, unconfirmed) {
		return "a party " + unconfirmed
	}
	if m.hadFullDisk && strings.Contains(said, "cannot write: "+syscall.EFBIG.Error()) {
		return "a file cannot be written"
	}
	if status != 1 || !strings.Contains(said, "the same command resumes") {
		return ""
	}
	for _, cause := range []string{"it has been silent", "the broker has been out of reach", "it has a fault of its own"} {
		if strings.Contains(said, cause) {
			return cause
		}
	}
	return ""
}

func (o *ordeal) explainFailure() {
	if !o.t.Failed() {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(o.members)) {
		o.t.Logf("%s has said:\n%s", name, &o.members[name].stderr)
	}
}
