package mechanism

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/protocol"
)

// Party answers requests in this process. It must not keep or change them.
type Party interface {
	Answer(request protocol.Message) (protocol.Message, error)
}

// Consumers puts one request to all the consumers.
type Consumers interface {
	// Ask returns their answers in the shop's order, each checked with
	// [protocol.CheckAnswer] unless it is sealed. An absent consumer's is nil.
	Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error)
}

// Parties is everyone with a say, as the chair sees them.
type Parties struct {
	Consumers Consumers
	Shop      Party
}

// Ask returns the consumers' answers, then the shop's.
func (p Parties) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	var own protocol.Message
	answered := make(chan error)
	go func() {
		var err error
		own, err = p.Shop.Answer(request)
		answered <- err
	}()
	answers, err := p.Consumers.Ask(ctx, request)
	if err := errors.Join(err, <-answered); err != nil {
		return nil, err
	}
	return append(answers, own), nil
}

// Direct reaches consumers by plain calls. A nil entry is absent.
type Direct []Party

// Ask implements [Consumers].
func (d Direct) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	answers := make([]protocol.Message, len(d), len(d)+1)
	for i, consumer := range d {
		if consumer == nil {
			continue
		}
		answer, err := consumer.Answer(request)
		if err == nil && answer != nil {
			err = protocol.CheckAnswer(request, answer)
		}
		if err != nil {
			return nil, fmt.Errorf("consumer %d: %w", i+1, err)
		}
		answers[i] = answer
	}
	return answers, nil
}

// Objectors returns the parties whose open answers to a [protocol.Rank] with a pool call a candidate unacceptable.
func Objectors(answers []protocol.Message, candidate int) (objectors []int) {
	for p, answer := range answers {
		if ranking, ok := answer.(*protocol.Ranking); ok && !ranking.Accepts(candidate) {
			objectors = append(objectors, p)
		}
	}
	return objectors
}

// Acceptable returns those of the candidates that have no [Objectors], or all of them if there are none such.
func Acceptable(answers []protocol.Message, candidates []int) []int {
	acceptable := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return Objectors(answers, c) != nil })
	if len(acceptable) == 0 {
		return candidates
	}
	return acceptable
}

// Ranks returns the ranks in open answers to a [protocol.Rank], by party.
func Ranks(answers []protocol.Message) [][]int {
	ranks := make([][]int, len(answers))
	for p, answer := range answers {
		if ranking, ok := answer.(*protocol.Ranking); ok {
			ranks[p] = ranking.Ranks
		}
	}
	return ranks
}
