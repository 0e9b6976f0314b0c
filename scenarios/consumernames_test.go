package scenarios_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/parley/parley/scenarios"
)

// orderedBy returns a scenario, but for its consumers' files, with one job for each company.
func orderedBy(companies ...string) string {
	archive := "-- jobshop.yaml --\nobjective: makespan\n-- public.yaml --\njobs: t.csv\n-- t.csv --\njob;customer;machine;duration\n"
	for i, company := range companies {
		archive += fmt.Sprintf("j%d;%s;saw;1\n", i, company)
	}
	return archive
}

func fileOf(name, more string) string {
	return "-- consumers/" + name + ".yaml --\nobjective: makespan\n" + more + "\n"
}

func TestEachConsumerFindsItsFile(t *testing.T) {
	for _, test := range []struct {
		archive string
		want    []string
	}{
		{orderedBy("Fjord A/S") + fileOf("fjord", "consumer: Fjord A/S"), []string{"Fjord A-S"}},
		{orderedBy("Fjord A/S", "Acme, Inc.") + fileOf("fjord-as", "") + fileOf("ACME inc", ""), []string{"Acme, Inc.", "Fjord A-S"}},
		{orderedBy("../up", "Why? <Not>") + fileOf("up", "") + fileOf("w", "consumer: why? <not>"), []string{"Why Not", "up"}},
		{orderedBy("a-b", "ab") + fileOf("a-b", "") + fileOf("ab", ""), []string{"a-b", "ab"}},
		{orderedBy("", "") + fileOf("acme", ""), []string{"customer"}},
		{orderedBy("acme", "") + fileOf("acme", ""), []string{"acme"}},
	} {
		s := must(scenarios.Load(folder(t, test.archive)))(t)
		var got []string
		for _, consumer := range s.Consumers {
			got = append(got, consumer.Name)
		}
		if !slices.Equal(got, test.want) || !slices.Equal(s.Shop.Consumers, test.want) {
			t.Errorf("files of %q for %q, want %q", got, s.Shop.Consumers, test.want)
		}
	}
}

func TestFilesThatFitNoOneConsumerAreRefused(t *testing.T) {
	for want, archive := range map[string]string{
		`the jobs do not say whose they are`:         orderedBy("") + fileOf("acme", "") + fileOf("borg", ""),
		`consumer "acme" has a file already`:         orderedBy("acme") + fileOf("acme", "") + fileOf("old", "consumer: acme"),
		`consumer "borg" has no job in the shop`:     orderedBy("acme") + fileOf("acme", "consumer: borg"),
		`t.csv:4: cell A4: job "j2" has no consumer`: orderedBy("acme", "borg", "") + fileOf("acme", "") + fileOf("borg", ""),
		`job "j0" is given twice`:                    orderedBy("acme") + fileOf("acme", "jobs: {j0: {weight: 1}, J0: {weight: 2}}"),
	} {
		_, err := scenarios.Load(folder(t, archive))
		wantRefusal(t, err, want)
	}
}

func TestAFileIsBoundOnlyToItsOwner(t *testing.T) {
	dir := folder(t, orderedBy("acme", "borg")+fileOf("acme", "consumer: acme"))
	shop := must(scenarios.LoadPublic(dir + "/public.yaml"))(t)
	_, err := must(scenarios.ReadConsumer(dir+"/consumers/acme.yaml"))(t).Bind(shop, "borg")
	wantRefusal(t, err, `the file is that of consumer "acme", not of "borg"`)
}

func TestAConsumersTableHasUnitsAndAnExportsHeadings(t *testing.T) {
	s := must(scenarios.Load(folder(t, "-- jobshop.yaml --\nobjective: makespan\n-- public.yaml --\n"+shopWith(officeHours, "", anHour)+
		"-- consumers/acme.yaml --\n{version: 2, objective: just-in-time, jobs: due.csv}\n"+
		"-- consumers/due.csv --\nOrder No.,Delivery date,Window (days),Priority\nPIN,5 Jan 2027,2,high\nTotal,,2,")))(t)
	want := scenarios.JobTerms{Weight: 1, Due: 40, HasDue: true, EarlyWeight: 1, Window: 48}
	if got := s.Consumers[0].Jobs[0]; got != want {
		t.Errorf("terms %+v", got)
	}
	wantWarning(t, s.Warnings, `not used: column "Priority"`)
}
