package audit

import (
	"math"
	"slices"
)

// comparisons turns one consumer's orders into choices between two schedules.
// Of the millions on offer it keeps a few for each completion time of each job,
// so that the far ends of a range count as much as its middle.
type comparisons struct {
	sample
	kept []int // the consumer's jobs, then its last job
	// quotas count the pairs kept, for each job and band of time: from rankings, and from favourites.
	ranked, listed [][bands]uint8
	claims         []claim // one for each choice
	prefers        bool    // some schedule to another, as far as is known
	limited        bool    // the consumer has a limit, so only orders that go by cost count
}

// claim is what a consumer said of the two schedules of a choice.
type claim uint8

const (
	cheaper claim = iota
	noDearer
	alike
)

const (
	bands = 1 << 12
	// A band has room for pairsPerBand, or for fewer if the consumer has more than fewJobs.
	pairsPerBand, fewJobs = 24, 8
	// tieAllowance is added to the cost of the second of two favourites, which may be as good as the first.
	tieAllowance = 2
)

// Near neighbours in a ranking make the fit exact, and far ones make it easy to find.
var reaches = [...]int{1, 1, 1, 2, 5, 16, 64}

// band puts times that are within about 1% of each other together. It keeps a float's exponent and the first
// 6 of its 52 binary places, which cut each doubling into 64 bands: 1000 up to 1008 is one, and 2000 up to 2016 another.
func band(time float64) uint64 {
	const droppedPlaces = 52 - 6
	return (math.Float64bits(time) >> droppedPlaces) % bands
}

func newComparisons(l layout, consumer int) *comparisons {
	jobs := l.shop.JobsOf(consumer)
	return &comparisons{
		kept:   append(slices.Clone(jobs), l.lastJobOf(consumer)),
		ranked: make([][bands]uint8, len(jobs)), listed: make([][bands]uint8, len(jobs)),
	}
}

func (c *comparisons) read(o order) {
	bestFirst := upTo(len(o.rows))
	quotas := c.listed
	if o.ranks != nil {
		bestFirst = byRank(o.ranks)
		quotas = c.ranked
	}
	for at, a := range bestFirst[:max(0, len(bestFirst)-1)] {
		b := bestFirst[min(at+reaches[at%len(reaches)], len(bestFirst)-1)]
		better, worse := o.rows[a], o.rows[b]
		if !c.admit(quotas, better, worse) {
			continue
		}
		switch {
		case o.ranks == nil:
			c.note(better, worse, noDearer)
		case o.ranks[a] == o.ranks[b]:
			// Each is chosen once, which is likeliest if they cost the same.
			c.note(worse, better, alike)
			c.note(better, worse, alike)
		default:
			c.note(better, worse, cheaper)
		}
	}
}

func (c *comparisons) note(first, second row, said claim) {
	offsets := []float64{0, 0}
	if said == noDearer {
		offsets[1] = tieAllowance
	}
	c.add([]row{first, second}, offsets, 0, c.kept)
	c.claims = append(c.claims, said)
	c.prefers = c.prefers || said != alike
}

// admit reports whether a pair differs in a job at a time that is still short of pairs, and counts it if so.
func (c *comparisons) admit(quotas [][bands]uint8, a, b row) (wanted bool) {
	room := uint8(max(2, pairsPerBand*fewJobs/max(fewJobs, len(quotas))))
	for i := range quotas {
		if job := c.kept[i]; a[job] != b[job] {
			for _, time := range [...]float64{a[job], b[job]} {
				if taken := &quotas[i][band(time)]; *taken < room {
					*taken++
					wanted = true
				}
			}
		}
	}
	return wanted
}

// byRank returns the indexes of valid ranks, best first.
func byRank(ranks []int) []int {
	next := make([]int, len(ranks)+2)
	for _, r := range ranks {
		next[r+1]++
	}
	for r := range next[1:] {
		next[r+1] += next[r]
	}
	indexes := make([]int, len(ranks))
	for i, r := range ranks {
		indexes[next[r]] = i
		next[r]++
	}
	return indexes
}
