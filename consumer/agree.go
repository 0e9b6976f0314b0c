package consumer

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/labels"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func (s *session) sign(request *protocol.Sign) (protocol.Message, error) {
	result, err := s.readResult(request.Result)
	if err != nil {
		return nil, badAgreement(err)
	}
	signature, err := result.Sign(s.shop, s.Kit.Name, s.Kit.Identity)
	if err != nil {
		return nil, badAgreement(err)
	}
	return &protocol.Signature{Ed25519: signature}, nil
}

// conclude has the copy on disk before it tells the shop so.
func (s *session) conclude(request *protocol.Conclude) (protocol.Message, error) {
	result, err := s.readResult(request.Result)
	if err == nil {
		err = result.Verify(s.shop, nil)
	}
	if err != nil {
		return nil, badAgreement(err)
	}
	plan, err := result.Check(s.shop)
	if err != nil {
		return nil, badAgreement(err)
	}
	cost := s.cost(s.shop.Outcome(plan))
	if err = result.Keep(s.Out); err == nil && !s.NoReport {
		err = s.writeReport(result)
	}
	if err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	s.log.Info().Str("out", s.Out).Msg("kept the signed schedule")
	if s.latest = (Agreement{Result: result, Cost: cost}); s.Agreed != nil {
		s.Agreed(s.latest)
	}
	return &protocol.Ready{}, wire.ErrConcluded
}

func (s *session) writeReport(result *agreement.Result) error {
	page, err := report.New(s.shop, result, s.Kit.Name, report.Secret{Name: s.Kit.Name, Aims: s.terms.Aims(), Jobs: s.terms.Jobs, Cost: s.cost})
	if err != nil {
		return err
	}
	if page.Labels, err = labels.Read(s.Kit.Dir, s.shop); err != nil {
		s.log.Warn().Err(err).Msg("the report goes without the planner's descriptions")
	}
	return page.Write(s.Out)
}

// readResult checks what the consumer knows better than any verifier: which
// negotiation this is, and its own key and the shop's.
func (s *session) readResult(data []byte) (*agreement.Result, error) {
	result, err := agreement.Parse(data)
	switch {
	case err != nil:
		return nil, err
	case slices.Contains(result.Absent, s.Kit.Name):
		return nil, errors.New("the shop went on without this consumer, which was silent for too long")
	case result.Negotiation != s.id || result.Blind != (s.blind != nil):
		return nil, errors.New("the result is that of another negotiation")
	case result.Keys[s.Kit.Name] != s.Kit.Key || result.Keys[schedule.ShopParty] != s.Kit.Keys[schedule.ShopParty]:
		return nil, errors.New("the result lists a key that differs from the kit's")
	}
	return result, nil
}

func badAgreement(err error) error {
	return refusal{protocol.BadAgreement, fmt.Errorf("%w: %w", ErrNoAgreement, err)}
}
