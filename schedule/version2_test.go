package schedule_test

import (
	"encoding/json"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func drawVersion2(t *rapid.T) (*schedule.Shop, schedule.Chromosome, *rand.Rand) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	shop := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 4})
	c := shoptest.Chromosome(shop, rng)
	c.StartLate = false
	return shop, c, rng
}

func TestDecodeAgreesWithTheRulesTakenHourByHour(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, c, _ := drawVersion2(t)
		plan := shop.Decode(c)
		want, changeovers := oracle{shop}.decode(c, plan)
		if !slices.Equal(plan, want) {
			t.Fatalf("got %v, want %v", plan, want)
		}
		out := shop.Outcome(plan)
		if out.Changeovers != changeovers {
			t.Fatalf("the changeovers take %d, want %d", out.Changeovers, changeovers)
		}
		for unit := range shop.Machines {
			if got, want := objective.Idle(shop, out, unit), (oracle{shop}).idle(plan, unit); got != want {
				t.Fatalf("unit %d idles for %d, want %d", unit, got, want)
			}
		}
	})
}

// A plan is feasible if, held until its own starts, it decodes to itself.
func TestCheckAgreesWithTheRulesTakenHourByHour(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, c, rng := drawVersion2(t)
		plan := shop.Decode(c)
		slot := &plan[rng.IntN(len(plan))]
		by := schedule.Time(rng.IntN(9) - 4)
		slot.Start += by * schedule.Time(min(1, rng.IntN(4)))
		slot.End += by * schedule.Time(min(1, rng.IntN(4)))

		pinned := shop.Encode(plan)
		pinned.Holds = nil
		for _, slot := range plan {
			pinned.Holds = append(pinned.Holds, slot.Start)
		}
		again, _ := oracle{shop}.decode(pinned, plan)
		if err := shop.Check(plan); (err == nil) != slices.Equal(again, plan) {
			t.Fatalf("%v is judged %v, but decodes to %v", plan, err, again)
		}
	})
}

func TestStartingLateMovesNoCompletionAndLeavesNoSlack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, c, _ := drawVersion2(t)
		early := shop.Outcome(shop.Decode(c))
		keepsTheEnds := func(plan schedule.Schedule) bool {
			out := shop.Outcome(plan)
			for unit, end := range out.MachineEnd {
				if end != early.MachineEnd[unit] && !shop.GroupOf(unit).Unlimited {
					return false
				}
			}
			return slices.Equal(out.JobEnd, early.JobEnd)
		}
		c.StartLate = true
		late := shop.Decode(c)
		if err := shop.Check(late); err != nil || !keepsTheEnds(late) {
			t.Fatalf("%v: %v", late, err)
		}
		for job := range shop.Jobs {
			first, _ := shop.OperationsOf(job)
			later := c.Clone()
			later.StartLate = false
			later.Holds = append(later.Holds, make([]schedule.Time, len(late)-len(later.Holds))...)
			later.Holds[first] = late[first].Start + 1
			if keepsTheEnds(shop.Decode(later)) {
				t.Fatalf("job %d could start after %d", job, late[first].Start)
			}
		}
	})
}

// dayShift has a lathe in two units, a setter, and eight hours a day from Monday to Friday.
func dayShift(ticksPerHour schedule.Time) schedule.Problem {
	days := schedule.Calendar{Name: "days"}
	for day := time.Monday; day <= time.Friday; day++ {
		days.Shifts = append(days.Shifts, schedule.Shift{Day: day, From: 8 * ticksPerHour, To: 16 * ticksPerHour})
	}
	const lathe, setter = 0, 2
	return schedule.Problem{
		Version:  2,
		Clock:    schedule.Clock{PerUnit: int64(ticksPerHour), Unit: "hours", Start: time.Date(2027, time.January, 4, 8, 0, 0, 0, time.UTC)},
		Machines: []string{"lathe-1", "lathe-2", "setter"}, Consumers: []string{"acme"},
		Calendars: []schedule.Calendar{days},
		Groups: []schedule.Group{{
			Name: "lathe", Count: 2, Calendar: "days", Changeovers: []schedule.Changeover{{From: "steel", To: "brass", Time: ticksPerHour}},
		}},
		Jobs: []schedule.Job{
			{
				Name: "pin", Operations: []schedule.Operation{{{Machine: lathe, Duration: 10 * ticksPerHour}}},
				Steps: []schedule.Step{{Needs: []int{setter}, Family: "steel"}},
			},
			{
				Name: "bush", After: []int{0}, Deadline: new(60 * ticksPerHour), Operations: []schedule.Operation{{{Machine: lathe, Duration: 2 * ticksPerHour}}},
				Steps: []schedule.Step{{Family: "brass", Runs: schedule.Whole}},
			},
		},
	}
}

func TestFromRowsNamesTheBrokenRuleOfVersion2(t *testing.T) {
	shop := shoptest.Must(dayShift(1))
	const feasible = `[{"job":"pin","operation":1,"machine":"lathe-1","start":0,"end":26,"with":["setter"]},` +
		`{"job":"bush","operation":1,"machine":"lathe-1","start":27,"end":29}]`
	if rows, _ := json.Marshal(shop.Rows(shop.Decode(schedule.Chromosome{Sequence: []uint16{0, 1}, Choices: []uint16{0, 0}}))); string(rows) != feasible {
		t.Fatalf("the rows are %s", rows)
	}
	for want, change := range map[string][2]string{
		"its work of 10 is done at 26":    {`"end":26`, `"end":10`},
		`a unit of "setter"`:              {`,"with":["setter"]`, ``},
		"a unit that it does not need":    {`"end":29`, `"end":29,"with":["setter"]`},
		`no machine "fitter"`:             {`"setter"`, `"fitter"`},
		"must be a list of names":         {`["setter"]`, `"setter"`},
		"no time for the changeover of 1": {`27,"end":29`, `26,"end":28`},
		"before the job is there at 26":   {`1","start":27,"end":29`, `2","start":0,"end":2`},
		"outside the working hours":       {`27,"end":29`, `31,"end":49`},
		"at 74, after its deadline at 60": {`27,"end":29`, `72,"end":74`},
		`the shop has no machine "lathe"`: {`lathe-1`, `lathe`},
	} {
		var rows []schedule.Row
		err := json.Unmarshal([]byte(strings.Replace(feasible, change[0], change[1], 1)), &rows)
		if err == nil {
			_, err = shop.FromRows(rows)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNewRefusesAFaultyProblemOfVersion2(t *testing.T) {
	for want, spoil := range map[string]func(*schedule.Problem){
		"but not that version":              func(p *schedule.Problem) { p.Version = 0 },
		"version 3":                         func(p *schedule.Problem) { p.Version = 3 },
		"need a start date":                 func(p *schedule.Problem) { p.Clock.Start = time.Time{} },
		"do not fit the days":               func(p *schedule.Problem) { p.Clock.Start = p.Clock.Start.Add(time.Minute) },
		"shift 1 does not":                  func(p *schedule.Problem) { p.Calendars[0].Shifts[0].To = 40 },
		"limit of 100":                      func(p *schedule.Problem) { p.Calendars[0].Shifts = slices.Repeat(p.Calendars[0].Shifts, 21) },
		"closed day is before the start, o": func(p *schedule.Problem) { p.Calendars[0].Closed = []int{4000} },
		`calendar "nights" is unknown`:      func(p *schedule.Problem) { p.Groups[0].Calendar = "nights" },
		"its units are unknown":             func(p *schedule.Problem) { p.Groups[0].Count = 4 },
		"neither units nor changeovers":     func(p *schedule.Problem) { p.Groups[0].Unlimited = true },
		"one unit of a group":               func(p *schedule.Problem) { p.Jobs[0].Operations[0][0].Machine = 1 },
		"does not come earlier":             func(p *schedule.Problem) { p.Jobs[0].After = []int{1} },
		"more units of one group":           func(p *schedule.Problem) { p.Jobs[0].Steps[0].Needs = []int{0, 0} },
		"unknown way to run":                func(p *schedule.Problem) { p.Jobs[0].Steps[0].Runs = "backwards" },
		"works at most 8 at a stretch":      func(p *schedule.Problem) { p.Jobs[0].Steps[0].Runs = schedule.Whole },
		"not that much working time left":   func(p *schedule.Problem) { p.Calendars[0].Shifts = nil },
		"even alone in the shop":            func(p *schedule.Problem) { p.Jobs[0].Release = 11 * 365 * 24 },
		"more work than it can do": func(p *schedule.Problem) {
			for _, name := range []string{"a", "b", "c"} {
				p.Jobs = append(p.Jobs, schedule.Job{Name: name, Operations: []schedule.Operation{{{Duration: 15_000}}}})
			}
		},
	} {
		p := dayShift(1)
		spoil(&p)
		if _, err := schedule.New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMemoryDoesNotGrowWithTheTicksInAYear(t *testing.T) {
	allocated := func(ticksPerHour schedule.Time) uint64 {
		p := dayShift(ticksPerHour)
		p.Calendars[0].Closed = []int{9 * 365}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		shoptest.Must(p)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if hours, microseconds := allocated(1), allocated(1_000_000_000); microseconds > 2*hours {
		t.Errorf("%d bytes with a tick of an hour, but %d with one of a few microseconds", hours, microseconds)
	}
}
