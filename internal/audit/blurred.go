package audit

import (
	"path/filepath"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/scenarios"
)

// Blur is the widest blur in a private file, which a job may have of its own.
type Blur struct {
	Due    float64 `json:"due,omitempty"` // in the scenario's unit
	Weight float64 `json:"weight,omitempty"`
}

// secret is what one party's private file holds.
type secret struct {
	truth *theory
	// blurred is what the party negotiated with. It is nil without a blur, or without the blur's secret.
	blurred *theory
	blur    Blur
	// drifts has how far the blur moves each job's due date on average, by name. The width and the safe side tell that.
	drifts map[string]float64
}

// consumerSecret takes the blur's secret, or nil if that is not at hand.
func (e *evidence) consumerSecret(consumer int, terms scenarios.Consumer, key *blur.Secret) *secret {
	s := &secret{truth: consumerTheory(e.layout, consumer, terms), drifts: map[string]float64{}}
	s.blur.Weight = terms.Blur.Weight
	for _, job := range terms.Jobs {
		s.blur.Weight = max(s.blur.Weight, job.Blur.Weight)
		if job.HasDue {
			s.blur.Due = max(s.blur.Due, job.Blur.Due)
			s.drifts[e.subject.Jobs[job.Job].Name] = blur.Drift(terms.Aims()) * job.Blur.Due
		}
	}
	if key != nil && s.blur != (Blur{}) {
		s.blurred = consumerTheory(e.layout, consumer, key.Consumer(e.subject, terms))
	}
	return s
}

func (e *evidence) shopSecret(terms scenarios.JobShop, key *blur.Secret) *secret {
	s := &secret{truth: shopTheory(e.layout, terms), blur: Blur{Weight: terms.Blur.Weight}}
	if key != nil && s.blur != (Blur{}) {
		s.blurred = shopTheory(e.layout, key.JobShop(e.subject, terms))
	}
	return s
}

// undrift moves an estimate of a blurred date to the middle of the dates that it may have come from.
func (s *secret) undrift(job string, date *float64) *float64 {
	if date == nil {
		return nil
	}
	return new(*date - s.drifts[job])
}

// findBlurSecret returns the secret of a simulation with that seed, or else the one beside a private file, or nil.
func findBlurSecret(privateFile, party string, seed *uint64) (*blur.Secret, error) {
	if seed != nil {
		return new(blur.FromSeed(*seed, party)), nil
	}
	kit := filepath.Dir(privateFile)
	if input.IsMissing(filepath.Join(kit, blur.File)) {
		return nil, nil // opening would make one
	}
	key, err := blur.Open(kit)
	return &key, err
}
