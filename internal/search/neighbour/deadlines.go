package neighbour

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Deadlines are public, so the shop meets them by itself, and asks the parties only about schedules that do.

// ErrDeadlines is wrapped by the error that names the jobs whose deadlines no schedule was found to meet.
var ErrDeadlines = errors.New("no schedule was found that meets every deadline")

const (
	// A repair tries at most so many neighbours, and places at most so many operations in all.
	// The first schedule is worth some seconds; any other can be done without.
	firstTries, firstPlacements = 400_000, 400_000_000
	otherTries, otherPlacements = 1_000, 2_000_000
	// restarts share the effort for the first schedule, since one search can be caught in a corner.
	restarts = 8
	// mostNamed bounds the jobs that an error lists.
	mostNamed = 10
)

// Feasible reports whether a valid chromosome meets every deadline.
func Feasible(shop *schedule.Shop, c schedule.Chromosome) bool {
	rules := timing.Of(shop)
	if !rules.CanOverrun {
		return true
	}
	t := rules.NewTimeline()
	timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	return t.Overrun() == 0
}

// FirstFeasible searches hard for any schedule that meets every deadline.
func FirstFeasible(shop *schedule.Shop, rng *rand.Rand) (schedule.Chromosome, error) {
	rules := timing.Of(shop)
	tries := min(firstTries, firstPlacements/shop.NumOperations()) / restarts
	if rules.Alone().Overrun() > 0 {
		tries = min(tries, otherTries) // there is none, and the search only finds the jobs to name
	}
	var best *Parent
	for range restarts {
		jobs := rng.Perm(len(shop.Jobs))
		slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(rules.Jobs[a].Deadline, rules.Jobs[b].Deadline) })
		found := repair(shop, Dispatch(shop, jobs, rng), tries, anyOrder, rng)
		if found.timeline.Overrun() == 0 {
			return found.chromosome, nil
		}
		if best == nil || found.timeline.Overrun() < best.timeline.Overrun() {
			best = found
		}
	}
	return schedule.Chromosome{}, fmt.Errorf("%w; in the nearest, %s", ErrDeadlines, best.describeOverrun())
}

// Repair briefly searches for a schedule like c that meets every deadline. It returns c if that does.
func Repair(shop *schedule.Shop, c schedule.Chromosome, rng *rand.Rand) (_ schedule.Chromosome, ok bool) {
	if Feasible(shop, c) {
		return c, true
	}
	found := repair(shop, c, min(otherTries, otherPlacements/shop.NumOperations()), anyOrder, rng)
	return found.chromosome, found.timeline.Overrun() == 0
}

// RepairThoroughly is [Repair] for a schedule that is worth a long search. It takes only the steps that are allowed.
func RepairThoroughly(shop *schedule.Shop, c schedule.Chromosome, allowed func(*timing.Timeline) bool, rng *rand.Rand) (_ schedule.Chromosome, ok bool) {
	if timing.Of(shop).Alone().Overrun() > 0 {
		return c, false
	}
	found := repair(shop, c, min(firstTries, firstPlacements/shop.NumOperations())/restarts, allowed, rng)
	return found.chromosome, found.timeline.Overrun() == 0
}

func anyOrder(*timing.Timeline) bool { return true }

// repair is threshold accepting on the overrun: it takes any neighbour that is
// not much worse, where "much" falls from a typical operation to nothing.
func repair(shop *schedule.Shop, c schedule.Chromosome, tries int, allowed func(*timing.Timeline) bool, rng *rand.Rand) *Parent {
	var m Maker
	m.Use(NewParent(shop, c, 0))
	best := m.Parent
	overrun := best.timeline.Overrun()
	least := overrun
	var wishes []Wish
	var change protocol.Change
	for try := 0; try < tries && least > 0; try++ {
		wishes = m.drawRepair(wishes[:0], rng)
		var fingerprint uint64
		change, fingerprint = m.Make(change[:0], Recipe{Wishes: wishes, Fill: Fill(rng.IntN(int(FillAll) + 1))})
		threshold := timing.Time(rng.Int64N(int64(m.meanWork)+1)) * timing.Time(tries-try) / timing.Time(tries)
		isIdle := m.Overrun() == overrun && rng.IntN(idleOdds) > 0
		if fingerprint == 0 || isIdle || m.Overrun() > overrun+threshold || !allowed(m.Made()) {
			continue
		}
		overrun = m.Overrun()
		m.Use(NewParent(shop, m.child(change), rng.IntN(Latenesses)))
		if overrun < least {
			best, least = m.Parent, overrun
		}
	}
	return best
}

// idleOdds lets one in so many moves that leave the overrun as it is be taken. Taking one costs about that many tries.
const idleOdds = 16

// drawRepair mostly hurries a job that overruns, and otherwise draws any move that holds nothing back.
func (m *Maker) drawRepair(wishes []Wish, rng *rand.Rand) []Wish {
	job := rng.IntN(len(m.rules.Jobs))
	for m.timeline.OverrunOf(job) == 0 {
		job = (job + 1) % len(m.rules.Jobs)
	}
	first, end := m.shop.OperationsOf(job)
	switch kind := Kind(rng.IntN(int(Return))); {
	case rng.IntN(2) == 0:
		return m.criticalMove(wishes, int32(end-1), rng)
	case kind.Suits(m.shop) && kind != HoldJob && rng.IntN(2) == 0:
		return m.Draw(wishes, kind, rng)
	}
	return m.shift(wishes, first, end, -LogUniform(rng, (m.meanWork+1)/2, m.sinceNow(m.makespan)))
}

func (p *Parent) describeOverrun() string {
	clock := p.shop.Clock
	var late []string
	for j, job := range p.shop.Jobs {
		switch over := p.timeline.OverrunOf(j); {
		case over == 0:
		case job.Deadline != nil && over == p.timeline.Completion(j)-timing.Time(*job.Deadline):
			amount := strings.TrimSpace(fmt.Sprintf("%.6g %s", clock.Units(schedule.Time(over)), clock.Unit))
			late = append(late, fmt.Sprintf("job %q is late by %s", job.Name, amount))
		default:
			late = append(late, fmt.Sprintf("job %q misses the last working hours that suit it", job.Name))
		}
	}
	if len(late) > mostNamed {
		late = append(late[:mostNamed], fmt.Sprintf("%d more are late", len(late)-mostNamed))
	}
	return strings.Join(late, ", ") + p.describeRivals()
}

// describeRivals names the jobs that are on time, have deadlines of their own, and hold up those that are late.
func (p *Parent) describeRivals() string {
	rng := rand.New(rand.NewPCG(0, 0)) // it only breaks ties
	var rivals []string
	for late := range p.rules.Jobs {
		if p.timeline.OverrunOf(late) == 0 {
			continue
		}
		for _, op := range criticalPath(nil, p.timeline, p.rules.Jobs[late].Last, rng) {
			j := p.shop.JobOf(int(op))
			name := fmt.Sprintf("%q", p.shop.Jobs[j].Name)
			if p.shop.Jobs[j].Deadline != nil && p.timeline.OverrunOf(j) == 0 && len(rivals) < mostNamed && !slices.Contains(rivals, name) {
				rivals = append(rivals, name)
			}
		}
	}
	if len(rivals) == 0 {
		return ""
	}
	return ", to keep the deadline of " + strings.Join(rivals, " and of ")
}
