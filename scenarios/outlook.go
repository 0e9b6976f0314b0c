package scenarios

import (
	"fmt"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// farOff is how many times the longest schedule a due date may lie ahead without a warning.
const farOff = 10

// outlook is the best that each job can hope for: its times when it has the shop to itself.
type outlook struct {
	shop  *schedule.Shop
	alone *timing.Timeline
}

func newOutlook(shop *schedule.Shop) *outlook {
	return &outlook{shop: shop, alone: timing.Of(shop).Alone()}
}

func (o *outlook) units(t timing.Time) float64 { return o.shop.Clock.Units(schedule.Time(t)) }

func (o *outlook) date(t timing.Time) string {
	return input.FormatTime(o.shop.Clock, o.units(t))
}

func (o *outlook) length(t timing.Time) string { return formatLength(o.shop.Clock, schedule.Time(t)) }

// missedDate is a due date or a deadline that a job misses even alone in the shop.
type missedDate struct {
	at  input.Value
	job int
}

// warnOfMissed gives the reasons for the first few dates, and names the other jobs together.
func (o *outlook) warnOfMissed(missed []missedDate, kind string) {
	const mostExplained = 3 // more would bury the other warnings
	var others []string
	for i, date := range missed {
		if name := o.shop.Jobs[date.job].Name; i < mostExplained || len(missed) == mostExplained+1 {
			date.at.Warnf("no schedule can meet the %s of job %q: %s", kind, name, o.explain(date.job))
		} else {
			others = append(others, name)
		}
	}
	if len(others) > 0 {
		missed[mostExplained].at.Warnf("nor can any schedule meet the %ss of jobs %s", kind, listNames(others))
	}
}

func (o *outlook) isTooSoon(job int, date float64) bool {
	return catalogue.IsLate(date, o.units(o.alone.Completion(job)))
}

// warnOfFarDueDate points out a due date so far ahead that it is probably a slip.
func (o *outlook) warnOfFarDueDate(at input.Value, terms JobTerms, aims Mix) {
	name := o.shop.Jobs[terms.Job].Name
	clock := o.shop.Clock
	horizon := clock.Units(o.shop.Horizon())
	onlyLateCosts := aims.needsDueDates() && !aims.any(func(aim *catalogue.Objective) bool { return aim.MindsEarly })
	switch {
	case o.shop.Version == 2 && !clock.Start.IsZero():
		// Here a due date well after the work is done is usual: it is a day's end, and jobs can be held back.
		if terms.Due > unitsUntil(clock, lastDate(clock)) {
			at.WarnOncef("job %q is due more than %d years after the start, further than a plan may reach", name, schedule.MaxYears)
		}
	case onlyLateCosts && terms.Due > farOff*horizon:
		at.WarnOncef("job %q is due long after %s, when all work is done even one operation at a time", name, input.FormatTime(clock, horizon))
	}
}

// explain says when a job ends alone in the shop, and what takes the time.
func (o *outlook) explain(job int) string {
	spent := o.timeSpent(job)
	var causes []string
	for _, cause := range []struct {
		time timing.Time
		what string
	}{
		{spent.work, "of work"},
		{spent.closed, "outside working hours"},
		{spent.fitting, "waiting for a shift in which an operation fits whole"},
		{spent.handover, "of waits and transport"},
		{spent.downtime, "lost to downtime"},
	} {
		if cause.time > 0 {
			causes = append(causes, o.length(cause.time)+" "+cause.what)
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "alone in the shop it ends at %s", o.date(o.alone.Completion(job)))
	if len(causes) > 0 {
		fmt.Fprintf(&text, ", after %s", input.Enumerate(causes, "and"))
	}
	text.WriteString(o.explainStart(job))
	return text.String()
}

// explainStart says what keeps a job from starting at once, if anything does.
func (o *outlook) explainStart(job int) string {
	ready := o.alone.Released(job, o.alone.Completion)
	if ready == 0 {
		return ""
	}
	for _, part := range o.shop.Jobs[job].After {
		if o.alone.Completion(part) == ready {
			return fmt.Sprintf("; it cannot start before its part %q is complete at %s", o.shop.Jobs[part].Name, o.date(ready))
		}
	}
	return "; it cannot start before its release at " + o.date(ready)
}

// timeSpent adds up to the time from a job's being ready to its completion.
type timeSpent struct{ work, closed, fitting, handover, downtime timing.Time }

func (o *outlook) timeSpent(job int) (spent timeSpent) {
	first, end := o.shop.OperationsOf(job)
	previousEnd := o.alone.Arrival(first)
	for op := first; op < end; op++ {
		task := o.alone.Tasks[op]
		mode := o.alone.Mode(op)
		// The job may come sooner by way of another machine than the one on which its previous operation ends first.
		arrival := min(o.alone.Arrival(op), task.Start)
		spent.handover += arrival - previousEnd
		previousEnd = task.End
		if mode.Work == 0 {
			continue
		}
		start, endIfUp := mode.WithinHours(arrival)
		fitting := mode.Hours.Between(arrival, start)
		spent.work += mode.Work
		spent.fitting += fitting
		spent.closed += endIfUp - arrival - mode.Work - fitting
		spent.downtime += task.End - endIfUp
	}
	spent.handover += o.alone.Completion(job) - previousEnd
	return spent
}
