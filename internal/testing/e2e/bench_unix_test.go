//go:build unix

package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

var benchScenario = flag.String("scenario", "", "the shop of BenchmarkNegotiation and BenchmarkDelay, in place of their own")

func drawn(b *testing.B, jobs, machines, consumers int) string {
	dir := b.TempDir()
	parley(b, "generate", "--out", dir, fmt.Sprint("--jobs=", jobs), fmt.Sprint("--machines=", machines), fmt.Sprint("--consumers=", consumers)).exits(0)
	return dir
}

// usage is what a whole parley run took, all its processes together.
type usage struct {
	perCandidate time.Duration // of CPU time
	megabytes    float64       // the peak of the largest process
	candidates   int
	minutes.Traffic
}

func measure(b *testing.B, scenario string, flags ...string) usage {
	out := b.TempDir()
	run := parley(b, append([]string{"run", scenario, "--out", out}, flags...)...)
	<-run.done
	used := run.exits(0).cmd.ProcessState
	u := usage{candidates: value(agreement.Read(filepath.Join(out, agreement.File))).Candidates, Traffic: value(minutes.Read(out)).Traffic}
	u.perCandidate = (used.UserTime() + used.SystemTime()) / time.Duration(u.candidates)
	if u.megabytes = float64(used.SysUsage().(*syscall.Rusage).Maxrss) / 1024; runtime.GOOS == "darwin" {
		u.megabytes /= 1024
	}
	return u
}

func plainDecode(shop *schedule.Shop) time.Duration {
	rng, decode := rand.New(rand.NewPCG(1, 1)), shoptest.PlainDecoder(shop)
	chromosomes := make([]schedule.Chromosome, 64)
	for i := range chromosomes {
		chromosomes[i] = shop.RandomChromosome(rng)
	}
	times := make([]time.Duration, 2001)
	for i := range times {
		began := time.Now()
		for _, c := range chromosomes {
			decode(c)
		}
		times[i] = time.Since(began) / time.Duration(len(chromosomes))
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// BenchmarkNegotiation sets the CPU time of all processes against candidates × parties × one plain decode.
func BenchmarkNegotiation(b *testing.B) {
	scenario := *benchScenario
	if scenario == "" {
		scenario = drawn(b, 50, 20, 16)
	}
	shop := loadPublic(scenario)
	for _, mode := range []string{"--discreet=false", "--discreet"} {
		b.Run(mode, func(b *testing.B) {
			for b.Loop() {
				u, plain := measure(b, scenario, mode), plainDecode(shop)
				b.ReportMetric(float64(u.perCandidate)/float64(plain)/float64(len(shop.Parties())), "x-plain-decodes")
				b.ReportMetric(float64(plain), "ns/plain-decode")
				b.ReportMetric(float64(u.candidates), "candidates")
				b.ReportMetric(float64(u.RoundTrips), "round-trips")
			}
		})
	}
}

// BenchmarkTenTimesTheJobs gives the growth of CPU time per candidate from 50 jobs to 500.
func BenchmarkTenTimesTheJobs(b *testing.B) {
	for b.Loop() {
		small, large := measure(b, drawn(b, 50, 20, 16)), measure(b, drawn(b, 500, 20, 16))
		b.ReportMetric(float64(large.perCandidate)/float64(small.perCandidate), "x-growth")
		b.ReportMetric(large.megabytes, "MB-largest-process")
		b.ReportMetric(large.Seconds, "s-large")
	}
}

func BenchmarkSixtyFourConsumers(b *testing.B) {
	for b.Loop() {
		b.ReportMetric(measure(b, drawn(b, 64, 10, 64)).megabytes, "MB-largest-process")
	}
}

// BenchmarkDelay runs the demo with a round trip between the shop and each consumer of 0 and 50 ms.
func BenchmarkDelay(b *testing.B) {
	scenario := *benchScenario
	if scenario == "" {
		scenario = example(b, "works")
	}
	for _, roundTrip := range []time.Duration{0, 50 * time.Millisecond} {
		for _, blind := range []string{"--blind=false", "--blind=true"} {
			b.Run(fmt.Sprint(roundTrip, blind), func(b *testing.B) {
				for b.Loop() {
					d := negotiateAtADistance(b, scenario, roundTrip, blind)
					traffic := value(minutes.Read(filepath.Join(d.kit("jobshop"), "out"))).Traffic
					b.ReportMetric(traffic.Seconds, "s")
					b.ReportMetric(float64(traffic.RoundTrips), "round-trips")
					b.ReportMetric(float64(traffic.BytesSent)/1e6, "MB-sent")
					b.ReportMetric(float64(traffic.BytesReceived)/1e6, "MB-received")
				}
			})
		}
	}
}
