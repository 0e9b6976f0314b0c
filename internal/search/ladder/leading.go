package ladder

import "github.com/parley/parley/schedule"

// Leading returns the best schedule so far, if there is one yet. It changes nothing.
func (c *Chair) Leading() (schedule.Chromosome, bool) {
	if c.Stage == climbing {
		return c.Leader, true
	}
	return c.Evolution.Leading()
}
