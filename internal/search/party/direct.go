package party

import (
	"slices"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Direct returns a party for each cost function, the shop's last, reached by plain calls.
// The consumers' functions may read only completions.
func Direct(shop *schedule.Shop, costs []objective.Func, shopReads timing.Detail) mechanism.Parties {
	judges := make([]objective.Judge, len(costs))
	for i, cost := range costs {
		judges[i] = objective.ByCost(cost)
	}
	return DirectJudging(shop, judges, shopReads)
}

// DirectJudging is [Direct] for parties that may find schedules unacceptable.
func DirectJudging(shop *schedule.Shop, judges []objective.Judge, shopReads timing.Detail) mechanism.Parties {
	consumers := make(mechanism.Direct, len(judges)-1)
	shared := &sharedEnds{jobs: len(shop.Jobs)}
	for i := range consumers {
		consumer := Judging(shop, i, judges[i], timing.Completions)
		consumer.shared = shared
		consumers[i] = consumer
	}
	own := Judging(shop, len(consumers), judges[len(consumers)], shopReads)
	return mechanism.Parties{Consumers: consumers, Shop: own}
}

// sharedEnds spares consumers in one process, which are asked in turn, from each decoding the same candidates.
type sharedEnds struct {
	jobs    int
	request protocol.Message // the last one
	ends    []schedule.Time  // its candidates' completions, one after the other
}

// visit goes through a request's candidates, and decodes them only for the first to ask. A nil sharedEnds always does.
func (s *sharedEnds) visit(request protocol.Message, decode func(batch.Visit), visit batch.Visit) {
	if s == nil {
		decode(visit)
		return
	}
	if s.request != request {
		s.request = request
		s.ends = s.ends[:0]
		decode(func(out *schedule.Outcome) { s.ends = append(s.ends, out.JobEnd...) })
	}
	var out schedule.Outcome
	for out.JobEnd = range slices.Chunk(s.ends, s.jobs) {
		visit(&out)
	}
}
