package scale_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/schedule"
)

var hours = scale.Time{Clock: schedule.Clock{PerUnit: 1, Unit: "hours", Start: time.Date(2027, 1, 4, 8, 0, 0, 0, time.UTC)}}

func labels(ticks []scale.Tick) string {
	var all []string
	for _, tick := range ticks {
		all = append(all, tick.Label)
	}
	return strings.Join(all, "|")
}

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{scale.Number(1234567.8912), "1,234,567.891"},
		{scale.Number(-999.9999), "−1,000"},
		{scale.Number(0.00012345), "0.000123"},
		{scale.Number(math.Copysign(0, -1)), "0"},
		{scale.Number(math.Inf(1)), "+Inf"},
		{scale.Exact(scale.Difference(1000.3, 1000.1)), "0.2"},
		{scale.Count(1, "job") + ", " + scale.Count(1000, "job"), "1 job, 1,000 jobs"},
		{hours.Length(108.167), "4 days 12 h"},
		{hours.Length(24) + ", " + hours.Length(47.9), "1 day, 2 days"},
		{hours.Length(1) + ", " + hours.Length(1.5) + ", " + hours.Length(0.25), "1 h, 1 h 30 min, 15 min"},
		{hours.Length(0) + ", " + hours.Length(1e-7) + ", " + hours.Length(0.025), "0 min, under 1 s, 1 min 30 s"},
		{hours.Length(23.75) + ", " + hours.Length(48000), "23 h 45 min, 2,000 days"},
		{hours.Work(30.25) + ", " + hours.Work(1200), "30 h 15 min, 1,200 h"},
		{scale.Time{}.Length(108.167), "108.167"},
		{hours.Limit(16) + "; " + hours.Limit(17), "end of Mon 4 Jan 2027; Tue 5 Jan 2027, 01:00"},
		{hours.Moment(-8.5), "Sun 3 Jan 2027, 23:30"},
		{hours.Moment(0.01), "Mon 4 Jan 2027, 08:00:36"},
		{hours.Moment(1e12), "1,000,000,000,000"},
		{labels(scale.Ticks(0, 0.3, 3)), "0|0.1|0.2|0.3"},
		{labels(scale.Ticks(-10, 2100, 5)), "0|500|1,000|1,500|2,000"},
		{labels(scale.Ticks(0, 5e-324, 5)), ""},
		{labels(hours.Ticks(0, 30, 4)), "Mon 12:00|Tue 5 Jan|Tue 12:00"},
		{labels(hours.Ticks(0, 24*22, 4)), "Mon 11 Jan|Mon 18 Jan|Mon 25 Jan"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestTicksAreFewAndInside(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, length := rapid.Float64Range(-1e6, 1e6).Draw(t, "from"), rapid.Float64Range(0.01, 1e9).Draw(t, "length")
		ticks := rapid.SampledFrom([]scale.Time{{}, hours}).Draw(t, "clock").Ticks(from, from+length, 12)
		if len(ticks) < 2 || len(ticks) > 13 {
			t.Fatalf("%d ticks", len(ticks))
		}
		if slack := length / 1e6; ticks[0].At < from-slack || ticks[len(ticks)-1].At > from+length+slack {
			t.Fatalf("ticks outside the interval: %v", ticks)
		}
	})
}
