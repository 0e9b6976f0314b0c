package summary

import (
	"fmt"

	"github.com/parley/parley/internal/trials/trial"
)

// claim is something that the GDOA paper reports, as a lead that should be above or below 0.
type claim struct {
	text     string
	lead     Estimate
	positive bool
}

// claims returns those that the experiment has scenarios for. They are measured as the paper did.
func (s *Summary) claims() (claims []claim) {
	add := func(text string, lead Estimate, positive bool) {
		if lead.N > 0 {
			claims = append(claims, claim{text, lead, positive})
		}
	}
	for _, rival := range []string{trial.GNMS, trial.GTNA} {
		add(fmt.Sprintf("gdoa has a higher RSW than %s", rival), s.lead(every, trial.GDOA, rival, PaperRSW), true)
		add(fmt.Sprintf("gdoa has a lower GD than %s", rival), s.lead(every, trial.GDOA, rival, PaperGD), false)
		add(fmt.Sprintf("gdoa has a lower spacing than %s", rival), s.lead(every, trial.GDOA, rival, PaperSpacing), false)
	}
	many := func(s Scenario) bool { return s.Parties >= 8 }
	add("gdoa has a lower GD than nsga3 from 8 parties up", s.lead(many, trial.GDOA, trial.NSGA3, PaperGD), false)

	excess := s.values(func(s Scenario) bool { return s.Jobs >= 20 && s.Machines >= 20 }, truthful(trial.GDOA), PaperRSW)
	for i := range excess {
		excess[i] -= 0.90
	}
	add("gdoa's RSW is above 0.90 from 20 × 20 up", EstimateOf(excess), true)
	return claims
}

// The verdicts on a claim, by where the confidence interval lies.
const (
	held      = "held"
	reversed  = "the opposite held"
	undecided = "not shown"
)

func (c claim) verdict() string {
	switch above, below := c.lead.Low() > 0, c.lead.High() < 0; {
	case !above && !below:
		return undecided
	case above == c.positive:
		return held
	}
	return reversed
}

// favourable counts the scenarios that agree with the claim.
func (c claim) favourable() int {
	if c.positive {
		return c.lead.Above
	}
	return c.lead.Below
}
