package scenarios_test

import (
	"testing"

	"github.com/parley/parley/scenarios"
)

func TestPrivateTablesTakeTheirOwnersHeadings(t *testing.T) {
	const public = "-- public.yaml --\n{start: 2027-01-04 08:00, unit: hours, jobs: [{name: a, consumer: acme, operations: [{machine: saw, duration: 2}]}]}\n"
	got := must(scenarios.Load(folder(t, public+`-- jobshop.yaml --
{objective: energy, machines: e.csv}
-- e.csv --
Work center,Start-up energy,Running (kW),Standby power
,kWh,kW,kW
saw,1,5,2
-- consumers/acme.yaml --
{objective: weighted-tardiness, jobs: d.csv}
-- consumers/d.csv --
Order,Need by,Time,Tardiness weight
a,2027-01-05,14:00,3
`)))(t)
	want := must(scenarios.Load(folder(t, public+`-- jobshop.yaml --
{objective: energy, machines: {saw: {start: 1, processing: 5, idle: 2}}}
-- consumers/acme.yaml --
{objective: weighted-tardiness, jobs: {a: {due: 30, weight: 3}}}
`)))(t)
	if !sameScenario(got, want) {
		t.Errorf("read %+v and %+v", got.JobShop, got.Consumers)
	}
	wantWarning(t, got.Warnings, "row 2, taken for units")
}
