package craft

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

const (
	// A job's genes are spread over a stretch of the sequence. At the least overlap jobs run one after
	// another, which ends them as late as an order can; at the most they share the shop, and end early.
	leastOverlap, mostOverlap = 0.01, 4
	// The rivals' jobs are spread over up to this many times the stretch of the target's, which then has few before it.
	mostDilution = 16
	// Times that the shop is free to set go up to this many times the end of all the work done job by job.
	farthest = 4
	// One probe's times keep within a reach of its own, from this share of the farthest, so that early dates are probed as finely as late ones.
	nearestShare = 1.0 / 256
)

// maker draws probes that end each of one consumer's jobs anywhere from its earliest
// to its latest, independently of the others. An honest search stays near good schedules.
type maker struct {
	shop     *schedule.Shop
	consumer int
	rng      *rand.Rand
	horizon  float64 // the latest time to be set
}

func newMaker(shop *schedule.Shop, consumer int, rng *rand.Rand) *maker {
	serial := shop.RandomChromosome(rng)
	slices.Sort(serial.Sequence) // parts come before their assemblies among the jobs
	end := slices.Max(shop.Outcome(shop.Decode(serial)).JobEnd)
	return &maker{shop: shop, consumer: consumer, rng: rng, horizon: min(farthest*float64(end+1), float64(schedule.MaxTime))}
}

func (m *maker) probe() schedule.Chromosome {
	c := m.shop.RandomChromosome(m.rng)
	c.Sequence = m.sequence()
	// Holds reach the late times. Orders alone reach the earliest, since a held job blocks those after it.
	if timing.Of(m.shop).LatestHold > 0 && m.rng.IntN(2) == 0 {
		m.hold(&c)
	}
	return c
}

// sequence places the target's jobs among the rivals', which serve to delay them.
func (m *maker) sequence() []uint16 {
	overlap := m.logUniform(leastOverlap, mostOverlap)
	dilution := m.logUniform(1, mostDilution)
	isLate := m.rng.IntN(2) == 0
	var genes []uint16
	var places []float64
	for j, job := range m.shop.Jobs {
		start := m.rng.Float64()
		if job.Consumer != m.consumer {
			start *= dilution
		}
		if isLate {
			start = -start
		}
		for op := range job.Operations {
			genes = append(genes, uint16(j))
			places = append(places, start+overlap*float64(op)/float64(len(job.Operations)))
		}
	}
	sequence := rank.Pick(genes, rank.Order(places))
	m.shop.PutPartsFirst(sequence)
	return sequence
}

// hold keeps the last operation of each of the target's jobs back until a time of its own.
func (m *maker) hold(c *schedule.Chromosome) {
	times := m.invent()
	c.Holds = make([]schedule.Time, m.shop.NumOperations())
	jobs := m.shop.JobsOf(m.consumer)
	// The held genes go last, in the order of their times, so that none waits for another.
	for _, i := range rank.Order(asFloats(rank.Pick(times, jobs))) {
		job := jobs[i]
		_, end := m.shop.OperationsOf(job)
		c.Holds[end-1] = min(times[job], schedule.Time(timing.Of(m.shop).LatestHold))
		at := slices.Index(c.Sequence, uint16(job))
		c.Sequence = append(slices.Delete(c.Sequence, at, at+1), uint16(job))
	}
	m.shop.PutPartsFirst(c.Sequence)
}

// invent returns a time for each of the target's jobs, and 0 for the others.
func (m *maker) invent() []schedule.Time {
	times := make([]schedule.Time, len(m.shop.Jobs))
	reach := m.horizon * m.logUniform(nearestShare, 1)
	for _, job := range m.shop.JobsOf(m.consumer) {
		times[job] = schedule.Time(math.Ceil(reach * m.rng.Float64()))
	}
	return times
}

func (m *maker) logUniform(low, high float64) float64 {
	return low * math.Pow(high/low, m.rng.Float64())
}

func asFloats(times []schedule.Time) (floats []float64) {
	for _, t := range times {
		floats = append(floats, float64(t))
	}
	return floats
}
