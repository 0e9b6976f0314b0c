package agreement

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/schedule"
)

// Renegotiation is what a result adds if it replaces another. The operations that
// start before Now, and those that are Running, are its past: they stand as they happened.
type Renegotiation struct {
	Now float64 `json:"now"`
	// Previous is the UUID of the agreement that this one replaces, and PreviousDigest its [Result.Digest].
	Previous       string `json:"previous"`
	PreviousDigest string `json:"previous_digest"`
	// PerUnit is that of [schedule.Past].
	PerUnit int64     `json:"ticks_per_unit"`
	Running []Running `json:"running,omitempty"`
}

// Running is an operation that had started but not ended, with the work that remained.
type Running struct {
	Job       string  `json:"job"`
	Operation int     `json:"operation"`
	Remaining float64 `json:"remaining"`
}

// Past returns what a renegotiated result holds of its shop's past.
func (r *Result) Past() schedule.Past {
	type operation struct {
		job    string
		number int
	}
	isRunning := map[operation]bool{}
	for _, running := range r.Running {
		isRunning[operation{running.Job, running.Operation}] = true
	}
	past := schedule.Past{Now: r.Now, PerUnit: r.PerUnit}
	for _, row := range r.Schedule {
		if row.Start < r.Now || isRunning[operation{row.Job, row.Operation}] {
			past.Started = append(past.Started, row)
		}
	}
	return past
}

// resume returns the shop with the result's past. It is quick for one that already has it.
func (r *Result) resume(shop *schedule.Shop) (*schedule.Shop, error) {
	known, isResumed := shop.Past()
	if r.Renegotiation == nil {
		if isResumed {
			return nil, errors.New("the result is no renegotiation")
		}
		return shop, nil
	}
	past := r.Past()
	if isResumed {
		// The rows themselves are compared when the schedule is checked.
		if known.Now != past.Now || known.PerUnit != past.PerUnit || len(known.Started) != len(past.Started) {
			return nil, errors.New("the result has another past")
		}
		return shop, nil
	}
	resumed, err := shop.Resume(past)
	switch {
	case err != nil && r.Problem != shop.Digest():
		return nil, fmt.Errorf("the result does not name this public problem, and its past does not fit here: %w", err)
	case err != nil:
		return nil, fmt.Errorf("the result's past does not fit the shop: %w", err)
	}
	return resumed, nil
}

func partFor(excerpt *schedule.Shop, r *Renegotiation) *Renegotiation {
	if r == nil {
		return nil
	}
	part := *r
	part.Running = nil
	for _, running := range r.Running {
		if slices.ContainsFunc(excerpt.Jobs, func(job schedule.Job) bool { return job.Name == running.Job }) {
			part.Running = append(part.Running, running)
		}
	}
	return &part
}
