package neighbour

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// mostNamed bounds the jobs that an error lists.
const mostNamed = 10

// describeOverrun says which jobs are late, for the error of [FirstFeasible].
func (p *Parent) describeOverrun() string {
	clock := p.shop.Clock
	var late []string
	for j, job := range p.shop.Jobs {
		over := p.timeline.OverrunOf(j)
		switch {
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
		for _, op := range criticalPath(nil, causesIn(p.timeline), p.rules.Jobs[late].Last, rng) {
			j := p.shop.JobOf(int(op))
			name := fmt.Sprintf("%q", p.shop.Jobs[j].Name)
			isRival := p.shop.Jobs[j].Deadline != nil && p.timeline.OverrunOf(j) == 0
			if isRival && len(rivals) < mostNamed && !slices.Contains(rivals, name) {
				rivals = append(rivals, name)
			}
		}
	}
	if len(rivals) == 0 {
		return ""
	}
	return ", to keep the deadline of " + strings.Join(rivals, " and of ")
}
