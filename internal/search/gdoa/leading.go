package gdoa

import "github.com/parley/parley/schedule"

// Leading returns the shop's favourite of the last generation, if there has been one.
func (s *State) Leading() (schedule.Chromosome, bool) {
	if len(s.History) == 0 {
		return schedule.Chromosome{}, false
	}
	return s.History[len(s.History)-1].Leader, true
}
