package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// These tests set today's binary beside that of the last release, which .ci/released builds.

func released(t *testing.T, args ...string) *process {
	return start(t, exec.Command(os.Getenv("PARLEY_RELEASED"), args...))
}

// deployReleased has the release write the kits, with its own permissions, and run the broker.
func deployReleased(t *testing.T, scenario string) *deployment {
	if os.Getenv("PARLEY_RELEASED") == "" {
		t.Skip("PARLEY_RELEASED names no binary; .ci/released runs this test")
	}
	d := &deployment{t: t, scenario: scenario, kits: t.TempDir(), shop: loadPublic(scenario)}
	released(t, "init", scenario, "--out", d.kits, "--broker-url", freeURL()).exits(0)
	released(t, "broker", d.kit("broker"))
	return d
}

func TestReleasedAndNewPartiesNegotiateAVersion1Shop(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"--mechanism=ladder", "--mechanism=gdoa", "--blind"} {
		for _, shopIsReleased := range []bool{true, false} {
			t.Run(fmt.Sprint(mode, " released shop ", shopIsReleased), func(t *testing.T) {
				t.Parallel()
				d := deployReleased(t, example(t, "demo"))
				asShop, asOthers := released, func(t *testing.T, args ...string) *process { return parley(t, args...) }
				if !shopIsReleased {
					asShop, asOthers = asOthers, asShop
				}
				asShop(t, "consumer", d.kit("aerlo"))
				asOthers(t, "consumer", d.kit("brimwell"))
				asOthers(t, "consumer", d.kit("corvane"))
				asOthers(t, "tally", d.kit("tally"))
				asShop(t, "jobshop", d.kit("jobshop"), mode, "--rounds", "20").exits(0)
				for _, party := range d.shop.Parties() {
					sameSchedule(t, d.result(party).Schedule, d.result("jobshop").Schedule)
					released(t, "verify", d.scenario, filepath.Join(d.kit(party), "out"), "--keys", d.kit(party)).exits(0)
				}
			})
		}
	}
}

func TestAReleasedShopsCheckpointResumes(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"--mechanism=ladder", "--blind"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			d := deployReleased(t, example(t, "demo"))
			released(t, "tally", d.kit("tally"))
			var consumers []*process
			for _, name := range d.shop.Consumers {
				consumers = append(consumers, released(t, "consumer", d.kit(name)).logs("waiting for the job shop"))
			}
			// A shop that gives up on a silent consumer saves where it stands.
			flags := []string{mode, "--rounds", "1500", "--batch", "32"}
			shop := released(t, append([]string{"jobshop", d.kit("jobshop"), "--patience", "4s"}, flags...)...).logs("climbing")
			time.Sleep(20 * time.Millisecond)
			consumers[0].kill()
			shop.exits(1)
			released(t, consumers[0].cmd.Args[1:]...)
			d.start("jobshop", flags...).exits(0, "resuming", `"stage":"climbing"`)
			sameSchedule(t, d.result("aerlo").Schedule, d.result("jobshop").Schedule)
		})
	}
}

func TestAReleasedConsumerEndsTheNegotiationOfAVersion2Shop(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"--mechanism=ladder", "--blind"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			d := deployReleased(t, example(t, "tiny"))
			d.scenario = d.kit("jobshop")
			must(t, os.WriteFile(filepath.Join(d.scenario, "public.yaml"), []byte(`
machines: [{name: lathe, count: 2}, setter]
jobs:
  - {name: pin, consumer: acme, operations: [{machine: lathe, duration: 2, needs: [setter]}]}
  - {name: rod, consumer: borg, operations: [{machine: lathe, duration: 3, needs: [setter]}]}
`), 0o600))
			for _, party := range d.shop.Parties() {
				must(t, os.WriteFile(filepath.Join(d.kit(party), party+".yaml"), []byte("objective: makespan\n"), 0o600))
			}
			released(t, "tally", d.kit("tally"))
			d.start("acme")
			old := released(t, "consumer", d.kit("borg"))
			d.start("jobshop", mode).exits(1, `consumer "borg"`, "must install a newer Parley")

			// Once it has, the released kits, broker and tally serve protocol 2.
			old.restart()
			d.start("jobshop", mode).exits(0)
			if result := d.result("borg"); result.Version != 2 || result.Schedule[0].With != "setter" {
				t.Errorf("the result is %+v", result)
			}
		})
	}
}

func TestANewConsumersLimitHoldsBesideReleasedParties(t *testing.T) {
	t.Parallel()
	for _, mode := range everyMode {
		for _, shopIsReleased := range []bool{true, false} {
			t.Run(fmt.Sprint(mode, " released shop ", shopIsReleased), func(t *testing.T) {
				t.Parallel()
				d := deployReleased(t, example(t, "tiny"))
				overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
				released(t, "consumer", d.kit("borg"), "--serve")
				released(t, "tally", d.kit("tally"), "--serve")
				chair := func() *process {
					args := []string{"jobshop", d.kit("jobshop"), mode, "--rounds", "20", "--out", t.TempDir()}
					if shopIsReleased {
						return released(t, args...)
					}
					return parley(t, args...)
				}
				acme := d.start("acme")
				chair().exits(1, `consumer "acme"`)
				acme.exits(1, "its latest is 4")
				if shopIsReleased || mode == "--blind" {
					return // a released shop or tally knows no limits, and meets one only by chance
				}

				overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
				acme = d.start("acme")
				chair().exits(0)
				acme.exits(0)
				if end := completion(d.result("acme").Schedule, "axle"); end != 5 {
					t.Errorf("the axle is complete at %v", end)
				}
			})
		}
	}
}

func TestAReleasedAgreementCanBeRenegotiated(t *testing.T) {
	t.Parallel()
	d := deployReleased(t, example(t, "tiny"))
	released(t, "consumer", d.kit("acme"), "--serve")
	borg := released(t, "consumer", d.kit("borg"))
	released(t, "jobshop", d.kit("jobshop")).exits(0)
	borg.exits(0)
	first := d.result("borg")

	extend(t, "downtime: [{machine: mill, from: 3, to: 5}]\n", d.kit("jobshop"), "public.yaml")
	flags := []string{"--from", d.outFile("jobshop", "result.json"), "--now", "3"}
	d.start("borg")
	d.start("jobshop", flags...).exits(1, `consumer "acme"`, "must install a newer Parley")
	d.start("jobshop", append(flags, "--on-absent", "continue")...).exits(0)
	parley(t, "verify", d.kit("jobshop"), d.outFile("borg", "result.json"), "--chain").exits(0, "Before it, "+first.Negotiation+": unchanged")
	released(t, "verify", d.kit("jobshop"), d.outFile("borg", "result.json")).exits(2, "needs a newer Parley")
}
