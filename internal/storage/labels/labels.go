// Package labels keeps, in a consumer's kit, the planner's own words for that
// consumer's jobs. They are no part of the public problem, so no message carries them.
package labels

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

const (
	version = 1
	file    = "labels.json"
)

// stored is the content of labels.json.
type stored struct {
	Version int `json:"version"`
	// Problem is the digest of the public problem. In another, a job of the same name may be another lot.
	Problem string         `json:"problem"`
	Jobs    map[string]job `json:"jobs"`
}

type job struct {
	Part        string      `json:"part,omitempty"`
	Description string      `json:"description,omitempty"`
	Quantity    float64     `json:"quantity,omitempty"`
	Operations  []operation `json:"operations,omitempty"`
}

type operation struct {
	Number      string `json:"number,omitempty"`
	Description string `json:"description,omitempty"`
}

// Write stores the labels of one consumer's jobs in its kit, for the problem with that digest.
// If they say no more than the public problem, the kit has no file.
func Write(kit string, public *scenarios.Public, consumer, problem string) error {
	shop := public.Shop
	s := stored{Version: version, Problem: problem, Jobs: map[string]job{}}
	for j, own := range public.Labels {
		if shop.Consumers[shop.Jobs[j].Consumer] != consumer || !addTo(shop.Jobs[j], own) {
			continue
		}
		entry := job{Part: own.Part, Description: own.Description, Quantity: own.Quantity}
		for _, op := range own.Operations {
			entry.Operations = append(entry.Operations, operation(op))
		}
		s.Jobs[shop.Jobs[j].Name] = entry
	}
	path := filepath.Join(kit, file)
	if len(s.Jobs) > 0 {
		return jsonfile.Write(path, s, 0o644)
	}
	return atomicfile.Remove(path)
}

// addTo reports whether labels say anything that the public job does not.
func addTo(public schedule.Job, l scenarios.JobLabels) bool {
	worded := func(op scenarios.OperationLabels) bool { return op != scenarios.OperationLabels{} }
	return l.Part != "" || l.Description != "" || l.Quantity != public.Quantity || slices.ContainsFunc(l.Operations, worded)
}

// Read returns the labels in a kit, or nil if it has none.
func Read(kit string, shop *schedule.Shop) (scenarios.Labels, error) {
	path := filepath.Join(kit, file)
	if input.IsMissing(path) {
		return nil, nil
	}
	s, err := jsonfile.Read[stored](path, version)
	if err != nil {
		return nil, err
	}
	if s.Problem != shop.Digest() {
		return nil, fmt.Errorf("%s is for other orders; parley init writes it anew", path)
	}
	labels := make(scenarios.Labels, len(shop.Jobs))
	for j := range labels {
		entry := s.Jobs[shop.Jobs[j].Name]
		labels[j] = scenarios.JobLabels{Part: entry.Part, Description: entry.Description, Quantity: entry.Quantity}
		for _, op := range entry.Operations {
			labels[j].Operations = append(labels[j].Operations, scenarios.OperationLabels(op))
		}
	}
	return labels, nil
}
