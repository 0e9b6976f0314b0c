package scenarios_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/scenarios"
)

func TestADrawnRealShopReadsBackAsItWasDrawn(t *testing.T) {
	newFolder := t.TempDir
	rapid.Check(t, func(t *rapid.T) {
		jobs := rapid.IntRange(1, 70).Draw(t, "jobs")
		consumers := rapid.IntRange(1, min(jobs, 8)).Draw(t, "consumers")
		drawn := must(scenarios.GenerateReal(jobs, consumers, rapid.Uint64().Draw(t, "seed"), scenarios.GenerateOptions{}))(t)
		if len(drawn.Shop.Jobs) != jobs || len(drawn.Consumers) != consumers || drawn.Shop.Version != 2 {
			t.Fatalf("drew %d jobs for %d consumers, in version %d", len(drawn.Shop.Jobs), len(drawn.Consumers), drawn.Shop.Version)
		}
		dir := newFolder()
		noError(t, drawn.Write(dir))
		if !sameScenario(must(scenarios.Load(dir))(t), drawn) {
			t.Fatal("the scenario changed")
		}
		if warnings := must(scenarios.Check(dir))(t).Warnings; len(warnings) > 0 {
			t.Fatalf("check warns: %q", warnings)
		}
	})
}
