package scenarios_test

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// The samples in testdata must load, and mean the same, in every later release.
func TestVersion2(t *testing.T) {
	const problem = `{"version":2,"clock":{"ticks_per_unit":4,"unit":"hours","start":"2027-02-01T06:30:00Z"},` +
		`"machines":["booth","fitter","galvaniser","oven","press-1","press-2"],"consumers":["acme","borg"],` +
		`"jobs":[{"name":"hinge","consumer":0,"operations":[[{"machine":4,"duration":8}],[{"machine":2,"duration":96}]],"steps":[{"needs":[1]},{}],"quantity":30},` +
		`{"name":"door","consumer":0,"operations":[[{"machine":0,"duration":6}],[{"machine":3,"duration":36}]],"steps":[{"runs":"whole","family":"red","wait":12},{"runs":"unattended"}],"deadline":1126,"after":[0]},` +
		`{"name":"lid","consumer":1,"release":94,"operations":[[{"machine":1,"duration":9},{"machine":4,"duration":4}],[{"machine":0,"duration":4}]],"steps":[{},{"family":"grey"}]}],` +
		`"transport":[{"from":4,"to":2,"time":8}],"downtime":[{"machine":5,"from":94,"to":106}],` +
		`"calendars":[{"name":"early","shifts":[{"day":1,"from":24,"to":40},{"day":1,"from":42,"to":58},{"day":2,"from":24,"to":40},{"day":2,"from":42,"to":58},` +
		`{"day":3,"from":24,"to":40},{"day":3,"from":42,"to":58},{"day":4,"from":24,"to":40},{"day":4,"from":42,"to":58},{"day":5,"from":24,"to":48}],` +
		`"closed":[2,14,15],"overtime":[{"from":486,"to":498}]},` +
		`{"name":"late","shifts":[{"day":1,"from":84,"to":116},{"day":2,"from":84,"to":116},{"day":3,"from":84,"to":116},{"day":4,"from":84,"to":116},{"day":5,"from":84,"to":116}]}],` +
		`"groups":[{"name":"booth","first":0,"count":1,"calendar":"early","changeovers":[{"from":"grey","to":"red","time":1},{"from":"red","to":"grey","time":3}]},` +
		`{"name":"fitter","first":1,"count":1,"calendar":"early"},{"name":"galvaniser","first":2,"count":1,"unlimited":true},` +
		`{"name":"oven","first":3,"count":1,"calendar":"late"},{"name":"press","first":4,"count":2,"calendar":"early"}]}`
	const private = `[{"Objective":"mixed","Machines":[{"Start":5,"Processing":2,"Idle":1},{"Start":0,"Processing":0,"Idle":0},{"Start":0,"Processing":1,"Idle":0},` +
		`{"Start":90,"Processing":12,"Idle":4},{"Start":20,"Processing":3,"Idle":1.5},{"Start":20,"Processing":3,"Idle":1.5}],` +
		`"Mix":[{"Objective":"energy","Weight":0.5},{"Objective":"changeovers","Weight":10},{"Objective":"flow-time","Weight":1}]},[` +
		`{"Name":"acme","Objective":"just-in-time","Jobs":[{"Job":1,"Weight":4,"Due":209.5,"HasDue":true,"EarlyWeight":0.5,"Window":24}]},` +
		`{"Name":"borg","Objective":"mixed","Jobs":[{"Job":2,"Weight":2,"Due":29.5,"HasDue":true}],"Mix":[{"Objective":"late-jobs","Weight":8},{"Objective":"maximum-tardiness","Weight":1}]}]]`
	const digest = "c7712cb04ca5f14053d72f9dec9083865768db7e22023b6a42fad9e366e3d83f"
	for _, dir := range []string{"testdata/v2-yaml", "testdata/v2-workbook"} {
		s := must(scenarios.Load(dir))(t)
		if got := string(must(json.Marshal(s.Shop.Problem))(t)); got != problem {
			t.Errorf("%s: problem\n%s, want\n%s", dir, got, problem)
		}
		if got := string(must(json.Marshal([]any{s.JobShop, s.Consumers}))(t)); got != private {
			t.Errorf("%s: private terms\n%s, want\n%s", dir, got, private)
		}
		if s.Shop.Digest() != digest {
			t.Errorf("%s: digest %s", dir, s.Shop.Digest())
		}
	}
}

func TestEveryRuleAndObjectiveIsWrittenAndReadBack(t *testing.T) {
	for _, source := range []string{"testdata/v2-yaml", "examples/works"} {
		want := must(scenarios.Load(source))(t)
		dir := t.TempDir()
		noError(t, want.Write(dir))
		if !sameScenario(must(scenarios.Load(dir))(t), want) {
			t.Errorf("%s changed", source)
		}
	}
}

// A drawn shop may split its shifts in a way that reading joins, so its calendars are compared by their effect.
func TestAnyVersion2ShopKeepsItsRulesInAFile(t *testing.T) {
	newFolder := t.TempDir
	rewritten := func(t *rapid.T, s *scenarios.Scenario) *scenarios.Scenario {
		dir := newFolder()
		noError(t, s.Write(dir))
		return must(scenarios.Load(dir))(t)
	}
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		drawn := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 3, Tight: true})
		read := rewritten(t, allWantMakespan(drawn))
		before := timing.Of(drawn).Alone()
		after := timing.Of(read.Shop).Alone()
		if !reflect.DeepEqual(before.Tasks, after.Tasks) {
			t.Fatalf("the jobs' times alone were %v, and are %v", before.Tasks, after.Tasks)
		}
		for j, job := range drawn.Jobs {
			got := read.Shop.Jobs[j]
			if !reflect.DeepEqual(got.Deadline, job.Deadline) || before.Completion(j) != after.Completion(j) {
				t.Fatalf("job %+v became %+v", job, got)
			}
		}
		if !sameScenario(rewritten(t, read), read) {
			t.Fatal("the scenario changed when it was written again")
		}
	})
}

func allWantMakespan(shop *schedule.Shop) *scenarios.Scenario {
	s := &scenarios.Scenario{Shop: shop, JobShop: scenarios.JobShop{Objective: scenarios.Makespan}}
	for _, name := range shop.Consumers {
		s.Consumers = append(s.Consumers, scenarios.Consumer{Name: name, Objective: scenarios.Makespan})
	}
	return s
}

func TestAnyLaterRuleMakesAShopVersion2(t *testing.T) {
	version := func(public string) int { return must(loadPublic(t, public))(t).Version }
	if got := version(shopWith("", "", "duration: 1")); got != 0 {
		t.Errorf("a classic shop has version %d", got)
	}
	for _, public := range []string{
		shopWith("version: 2", "", "duration: 1"),
		shopWith("calendar: always", "", "duration: 1"),
		shopWith("changeovers: {saw: {a: {b: 1}}}", "", "duration: 1"),
		shopWith("", "quantity: 1", "duration: 1"),
		shopWith("", "deadline: 5", "duration: 1"),
		shopWith("", "after: []", "duration: 1"),
		shopWith("", "", "setup: 1"),
		shopWith("", "", "per_piece: 1"),
		shopWith("", "", "duration: 1, runs: pausing"),
		shopWith("", "", "duration: 1, family: a"),
		shopWith("", "", "duration: 1, wait: 0"),
		shopWith("", "", "duration: 1, needs: [mill]"),
	} {
		if got := version(public); got != 2 {
			t.Errorf("version %d for\n%s", got, public)
		}
	}
}
