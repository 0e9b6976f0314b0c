// Package weeks is the experiment of simulated trade: it runs package trade for each load, policy and seed, and reports on the runs.
package weeks

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trade"
)

// Spec says what to simulate. Its fields are as in [trade.Setting].
type Spec struct {
	Weeks    int
	Loads    []float64
	Policies []trade.Policy // the first is compared with the others
	Seeds    int            // from 1 to this
	Mishaps  float64
	Effort   float64
}

// Default takes about a minute of CPU. At its higher load, mishaps leave the busiest machines almost no spare time.
func Default() Spec {
	return Spec{Weeks: 2, Loads: []float64{0.6, 0.85}, Policies: slices.Clone(trade.Policies), Seeds: 3, Mishaps: 1, Effort: 0.1}
}

const (
	mostWeeks = 52
	mostSeeds = 1000
	// Below the least load a week may have no order. Above the most, the backlog only grows.
	leastLoad, mostLoad = 0.2, 1.2
	// mostMishaps is where every operation overruns.
	mostMishaps = 5
)

// Check returns why the spec cannot be run, in the words of the command's flags, or nil if it can.
func (s Spec) Check() error {
	switch {
	case s.Weeks < 1 || s.Weeks > mostWeeks:
		return fmt.Errorf("--weeks is from 1 to %d, not %d", mostWeeks, s.Weeks)
	case s.Seeds < 1 || s.Seeds > mostSeeds:
		return fmt.Errorf("--seeds is from 1 to %d, not %d", mostSeeds, s.Seeds)
	case !(s.Mishaps >= 0 && s.Mishaps <= mostMishaps):
		return fmt.Errorf("--mishaps is from 0 to %d, not %v", mostMishaps, s.Mishaps)
	case len(s.Loads) == 0 || len(s.Policies) == 0:
		return errors.New("--loads and --policies each need at least one value")
	}
	for i, load := range s.Loads {
		if !(load >= leastLoad && load <= mostLoad) {
			return fmt.Errorf("--loads are from %v to %v, not %v", leastLoad, mostLoad, load)
		}
		if slices.Index(s.Loads, load) < i {
			return fmt.Errorf("--loads has %v twice", load)
		}
	}
	for i, policy := range s.Policies {
		if !slices.Contains(trade.Policies, policy) {
			return fmt.Errorf("--policies are among %q, not %q", trade.Policies, policy)
		}
		if slices.Index(s.Policies, policy) < i {
			return fmt.Errorf("--policies has %q twice", policy)
		}
	}
	return study.CheckEffort(s.Effort)
}

// settings lists the runs by load, then policy, then seed.
func (s Spec) settings() (all []trade.Setting) {
	for _, load := range s.Loads {
		for _, policy := range s.Policies {
			for seed := range uint64(s.Seeds) {
				setting := trade.Setting{Policy: policy, Seed: seed + 1, Weeks: s.Weeks, Load: load, Mishaps: s.Mishaps}
				if policy.Negotiates() {
					setting.Effort = s.Effort
				}
				all = append(all, setting)
			}
		}
	}
	return all
}
