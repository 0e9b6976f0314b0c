package ladder

import "slices"

// The shop cannot ask whether the makespan is what the parties want, but their rankings show it. A schedule from the tabu search
// is a very different one, and no longer. While they take such schedules, the search gets more steps; while they do not, fewer.

const (
	// roundsBetweenTabu is for each consumer: the more there are, the less likely that the makespan is all they want.
	roundsBetweenTabu = 16
	// A flexible shop of version 1 gets only brief searches, and so more of them.
	roundsBetweenBriefTabu = 4
	// A step costs about as much as visiting the shop's operations and stepOverhead more. One search makes
	// at least leastTabuWork such visits, and all together at most allTabuWork, which takes about 12 s.
	stepOverhead               = 250
	leastTabuWork, allTabuWork = 1_000_000, 3_000_000_000
	// mostStepsPerSquare, times the square of the operations, is enough to find a small shop's best schedule.
	mostStepsPerSquare = 1
	// mostDoublings is past any shop's limit, and soon undone.
	mostDoublings = 8
)

// tabuSteps returns the length of this round's tabu search, or 0 if it has none.
func (c *Chair) tabuSteps() int {
	between := roundsBetweenTabu * len(c.shop.Consumers)
	if c.shop.Version == 0 && c.shop.Flexible() {
		between = roundsBetweenBriefTabu * len(c.shop.Consumers)
	}
	if c.Round%between != 0 {
		return 0
	}
	operations := c.shop.NumOperations()
	searches := 1 + c.params.Rounds/between
	work := min(int64(leastTabuWork)<<c.TabuDoublings, max(leastTabuWork, allTabuWork/int64(searches)))
	return int(max(1, min(work/int64(operations+stepOverhead), mostStepsPerSquare*int64(operations)*int64(operations))))
}

func (c *Chair) learnOfMakespan(r *round, verdict Verdict) {
	index := slices.Index(r.candidates, r.tightened)
	if index < 0 {
		return
	}
	isTaken := func(candidates []int) bool { return slices.Contains(candidates, index) }
	if isTaken(verdict.Winners) || slices.ContainsFunc(verdict.Accepted, isTaken) {
		c.TabuDoublings = min(mostDoublings, c.TabuDoublings+1)
	} else {
		c.TabuDoublings = max(0, c.TabuDoublings-1)
	}
}
