package consumer

import (
	"errors"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/labels"
)

func (s *session) writeReport(result *agreement.Result) error {
	page, err := s.report(result)
	if err != nil {
		return err
	}
	return page.Write(s.Out)
}

// report returns the consumer's own view of a result, signed or not.
func (s *session) report(result *agreement.Result) (report.Negotiation, error) {
	var fault error
	terms := s.preferences.terms
	own := report.Secret{Name: s.Kit.Name, Aims: terms.Aims(), Jobs: terms.Jobs, Cost: objective.CostBy(s.preferences.Judge, &fault)}
	page, err := report.Against(s.problem.baseline(), s.shop, result, s.Kit.Name, own)
	if err := errors.Join(err, fault); err != nil {
		return page, err
	}
	if previous := s.problem.previous; previous != nil {
		page.Before = previous.Schedule
		page.BeforeShop = s.problem.previousShop
	}
	if page.Labels, err = labels.Read(s.Kit.Dir, s.shop); err != nil && !s.hasWarnedOfLabels {
		s.log.Warn().Err(err).Msg("the report goes without the planner's descriptions")
		s.hasWarnedOfLabels = true
	}
	return page, nil
}
