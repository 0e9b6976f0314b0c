package audit

import (
	"strings"
	"testing"

	"github.com/parley/parley/scenarios"
)

func TestAScenarioIsTheTruthOfADiscreetConsumersRecording(t *testing.T) {
	// The shop has energy rates, also for machines that the consumer's one order does not use.
	options := scenarios.GenerateOptions{Objective: scenarios.WeightedTardiness, ShopObjective: scenarios.Energy}
	scenario := must(scenarios.GenerateReal(3, 3, 1, options))
	dir := t.TempDir()
	check(scenario.Write(dir))
	excerpt := must(must(scenarios.Load(dir)).Shop.Excerpt(1))

	found, err := newEvidence(excerpt, excerpt, 0).loadSecrets(dir, nil)
	if err != nil || len(found) != 1 || found[0] == nil {
		t.Errorf("want the consumer's own secret alone, got %v: %v", found, err)
	}

	another := must(must(scenarios.GenerateReal(3, 3, 2, options)).Shop.Excerpt(1))
	_, err = newEvidence(another, another, 0).loadSecrets(dir, nil)
	if err == nil || !strings.Contains(err.Error(), "is not the public problem of this recording") {
		t.Errorf("another scenario's excerpt gives the error %v", err)
	}
}
