package party

import (
	"fmt"
	"slices"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Discreet returns the consumer of an excerpt, which is shown only when its own jobs are complete.
func Discreet(excerpt *schedule.Shop, judge objective.Judge) *Party {
	p := &Party{judge: judge}
	out := excerpt.NewOutcome()
	given := func(ends protocol.Ends) candidates {
		return candidates{ends.Candidates(), func() {
			for out.JobEnd = range slices.Chunk(ends.Times, ends.Jobs) {
				p.note(out)
			}
		}}
	}
	p.respond = func(request protocol.Message) (protocol.Message, error) {
		switch r := request.(type) {
		case *protocol.NominateEnds:
			if r.Added.Jobs == len(excerpt.Jobs) {
				return p.nominate(r.Held, r.Rungs, given(r.Added))
			}
		case *protocol.RankEnds:
			if r.Ends.Jobs == len(excerpt.Jobs) {
				return p.rank(r.Pool, r.ByCost, given(r.Ends)), nil
			}
		}
		return nil, fmt.Errorf("the %s message does not give the times of this consumer's %d jobs", request.Kind(), len(excerpt.Jobs))
	}
	return p
}
