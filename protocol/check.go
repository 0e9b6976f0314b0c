package protocol

import (
	"errors"
	"fmt"

	"github.com/parley/parley/schedule"
)

// LongestAnswer bounds the encoded length of any valid answer to a request, sealed or not.
func LongestAnswer(shop *schedule.Shop, request Message) int {
	const (
		envelope = 256 // more than a kind, counts, a seal and a signature take together
		number   = 4   // an entry of a wide column
	)
	switch r := request.(type) {
	case *Select:
		return envelope + r.Keep*ChromosomeSize(shop)
	case *Rearrange:
		return envelope + r.Keep*ChromosomeSize(shop)
	case *Breed:
		return envelope + r.Keep*ChromosomeSize(shop)
	case *Rank:
		return envelope + 2*number*Candidates(r.Families)
	case *Nominate:
		return envelope + number*(r.Held+len(r.Added)+r.Rungs)
	case *RankEnds:
		return envelope + 2*number*r.Ends.Candidates()
	case *NominateEnds:
		return envelope + number*(r.Held+r.Added.Candidates()+r.Rungs)
	case *Count:
		return envelope + number*(len(r.Contests)+len(r.Ballots))
	}
	return envelope
}

// CheckAnswer returns why answer does not answer request, or nil if it does.
func CheckAnswer(request, answer Message) error {
	switch answer := answer.(type) {
	case *Ready:
		switch request.(type) {
		case *Invite, *Conclude, *Convene, *Calibrate:
			return nil
		}
	case *Signature, *Pending:
		if request.Kind() == KindSign {
			return nil
		}
	case *Chromosomes:
		switch request := request.(type) {
		case *Select:
			return answer.check(request.Keep)
		case *Rearrange:
			return answer.check(request.Keep)
		case *Breed:
			return answer.check(request.Keep)
		}
	case *Ranking:
		switch request := request.(type) {
		case *Rank:
			return answer.Check(Candidates(request.Families), request.Pool > 0)
		case *RankEnds:
			return answer.Check(request.Ends.Candidates(), request.Pool > 0)
		}
	case *Nomination:
		switch request := request.(type) {
		case *Nominate:
			return answer.Check(request.Held+len(request.Added), request.Rungs)
		case *NominateEnds:
			return answer.Check(request.Held+request.Added.Candidates(), request.Rungs)
		}
	case *Verdict:
		if request, ok := request.(*Count); ok {
			return answer.check(request)
		}
	}
	return fmt.Errorf("a %s message does not answer a %s message", answer.Kind(), request.Kind())
}

func (m *Chromosomes) check(keep int) error {
	if len(m.Fittest) < 1 || len(m.Fittest) > keep {
		return fmt.Errorf("it holds %d chromosomes, not 1 to %d", len(m.Fittest), keep)
	}
	return nil
}

// Check returns why m is no ranking of so many candidates, with or without a ladder.
func (m *Ranking) Check(candidates int, ladder bool) error {
	if err := checkRanks(m.Ranks, candidates); err != nil {
		return err
	}
	if !ladder {
		candidates = 0
	}
	if len(m.Steps) != candidates {
		return fmt.Errorf("the ranking places %d candidates on the ladder, not %d", len(m.Steps), candidates)
	}
	return nil
}

// Check returns why m is no ladder of so many rungs from a pool of that size.
func (m *Nomination) Check(pool, rungs int) error {
	if err := checkRanks(m.Ranks, pool); err != nil {
		return err
	}
	if len(m.Rungs) != rungs {
		return fmt.Errorf("the ladder has %d rungs, not %d", len(m.Rungs), rungs)
	}
	rank := 0
	for _, rung := range m.Rungs {
		if rung < 0 || rung >= pool || m.Ranks[rung] < rank {
			return errors.New("the ladder's rungs are not schedules of the pool from best to worst")
		}
		rank = m.Ranks[rung]
	}
	return nil
}

func checkRanks(ranks []int, candidates int) error {
	if len(ranks) != candidates {
		return fmt.Errorf("the ranking has %d entries for %d candidates", len(ranks), candidates)
	}
	used := make([]bool, candidates+1)
	distinct := 0
	worst := 0
	for _, rank := range ranks {
		if rank < 1 || rank > candidates {
			return fmt.Errorf("the ranking holds a rank outside 1 to %d", candidates)
		}
		if !used[rank] {
			used[rank] = true
			distinct++
			worst = max(worst, rank)
		}
	}
	if worst != distinct {
		return errors.New("the ranking skips a rank")
	}
	return nil
}

func (m *Verdict) check(request *Count) error {
	if len(m.Winners) != len(request.Contests) {
		return fmt.Errorf("the verdict has %d winners for %d contests", len(m.Winners), len(request.Contests))
	}
	floor := -1 // the floor's index, if it may win
	if request.Floor && request.Rule >= Best {
		floor = request.Candidates() - 1
	}
	first := 0 // of the contest's candidates
	for i, winner := range m.Winners {
		if winner != floor && (winner < first || winner >= first+request.Contests[i]) {
			return fmt.Errorf("the winner of contest %d is not one of its candidates", i+1)
		}
		first += request.Contests[i]
	}
	for _, party := range m.Objectors {
		if party >= len(request.Ballots) || request.Ballots[party] == nil {
			return errors.New("the verdict names an objector that cast no ballot")
		}
	}
	return nil
}
