package report

import (
	"math"
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/schedule"
)

const baselineName = "First come, first served"

// Baseline is how the shop would fare first come, first served.
type Baseline struct {
	Outcome *schedule.Outcome
	// Overruns lists the jobs that would miss a deadline, or the last working hours that suit them.
	Overruns []int
}

// hasBaseline is false for a job that no plan can change any more.
func (o outcome) hasBaseline(job order) bool { return !job.isGone && !o.plan.IsFinished(job.index) }

func (o outcome) baselineCompletion(job order) float64 {
	return o.Shop.Clock.Units(o.Baseline.Outcome.JobEnd[job.index])
}

// comparison is a figure under the agreement and under the baseline. Less is better, unless it is a date.
type comparison struct {
	title, note      string
	agreed, baseline float64
	write            func(float64) string
	// difference writes the gap between the two. If it is nil, that is a percentage.
	difference func(float64) string
	// date marks a figure that is only earlier or later, since some customers want the one and some the other.
	date bool
}

// baselineSection says what the negotiation bought the reader, or cost it.
func (o outcome) baselineSection() page.Section {
	if o.Baseline == nil || len(o.orders) == 0 && o.isRenegotiation() {
		return page.Section{}
	}
	table := page.Table{
		Stacked: true,
		Columns: []page.Column{
			{Title: "Measure"}, {Title: o.either("The agreement is", "The proposal is")},
			{Title: o.either("Agreed", "Proposed"), Number: true}, {Title: baselineName, Number: true},
		},
	}
	for _, c := range slices.Concat(o.compareCosts(), o.compareDates(), o.compareChangeovers()) {
		table.Rows = append(table.Rows, []page.Cell{{Text: c.title, Note: c.note}, c.change(), {Text: c.write(c.agreed)}, {Text: c.write(c.baseline)}})
	}
	same := "The same orders"
	if o.isRenegotiation() {
		same = "The same past, and the rest of the same orders"
	}
	return page.Section{
		ID: "bought", Title: "What the negotiation bought", Blocks: []page.Block{table},
		Text: same + ", planned first come, first served: whenever a machine is free, it takes the job that has waited longest. " + o.baselineOverruns(),
	}
}

// baselineOverruns warns that the baseline is no schedule that anyone could have agreed on.
func (o outcome) baselineOverruns() string {
	if o.Baseline == nil {
		return ""
	}
	var pastDeadline, outOfHours []string
	for _, j := range o.Baseline.Overruns {
		job := o.Shop.Jobs[j]
		if job.Deadline != nil && o.Baseline.Outcome.JobEnd[j] > *job.Deadline {
			pastDeadline = append(pastDeadline, job.Name)
		} else {
			outOfHours = append(outOfHours, job.Name)
		}
	}
	var sentences []string
	if len(pastDeadline) > 0 {
		sentences = append(sentences, baselineName+" would miss the deadline of "+list(pastDeadline)+", which the "+o.either("agreement", "proposal")+" meets.")
	}
	if len(outOfHours) > 0 {
		sentences = append(sentences, baselineName+" would leave no working hours that suit "+list(outOfHours)+", so its dates could not be kept.")
	}
	return strings.Join(sentences, " ")
}

func (o outcome) compareCosts() (all []comparison) {
	for _, party := range o.Parties {
		c := comparison{title: "Cost to " + party.Name, note: party.Aims.String(), agreed: party.Cost, baseline: party.BaselineCost, write: costText}
		if party.Name == o.Reader {
			c.title = "Your cost"
		}
		all = append(all, c)
	}
	return all
}

func (o outcome) compareDates() (all []comparison) {
	var baseline tally
	var last float64
	for _, job := range o.orders {
		baseline.add(job.standingAt(o.baselineCompletion(job)))
		last = max(last, o.baselineCompletion(job))
	}
	count := func(title string, p punctuality) comparison {
		return comparison{title: title, agreed: float64(o.tally.jobs[p]), baseline: float64(baseline.jobs[p]), write: scale.Number, difference: scale.Number}
	}
	if o.tally.dated() > 0 {
		all = append(all, count("Late jobs", late),
			comparison{title: "Their lateness together", agreed: o.tally.lateness, baseline: baseline.lateness, write: o.time.Length, difference: o.time.Length})
	}
	if o.tally.jobs[tooEarly]+baseline.jobs[tooEarly] > 0 {
		all = append(all, count("Jobs too early", tooEarly))
	}
	return append(all, comparison{title: o.lastJobTitle(), agreed: o.lastCompletion(), baseline: last, write: o.time.Moment, difference: o.time.Length, date: true})
}

func (o outcome) compareChangeovers() []comparison {
	agreed := o.Shop.Clock.Units(o.plan.Outcome.Changeovers)
	baseline := o.Shop.Clock.Units(o.Baseline.Outcome.Changeovers)
	if o.readByConsumer() || agreed+baseline == 0 {
		return nil
	}
	return []comparison{{title: "Changeovers", agreed: agreed, baseline: baseline, write: o.time.Work, difference: o.time.Work}}
}

// change says how much better or worse the agreement is.
func (c comparison) change() page.Cell {
	gain := scale.Difference(c.baseline, c.agreed)
	var cell page.Cell
	switch {
	case c.date && gain > 0:
		return page.Cell{Text: "earlier by " + c.difference(gain)}
	case c.date && gain < 0:
		return page.Cell{Text: "later by " + c.difference(-gain)}
	case gain > 0:
		cell = page.Cell{Text: "better by ", Tone: page.Good}
	case gain < 0:
		cell = page.Cell{Text: "worse by ", Tone: page.Bad}
	case gain == 0:
		return page.Cell{Text: "the same", Tone: page.Quiet}
	default: // a consumer's own objective may give anything for a schedule that it never ranked
		return page.Cell{Text: "not comparable", Tone: page.Quiet}
	}
	gap := math.Abs(gain)
	// Rounded down, so that only a cost of 0 is better by 100%.
	percent := math.Floor(100 * gap / c.baseline)
	switch {
	case c.difference != nil:
		cell.Text += c.difference(gap)
	case percent >= 1 && c.baseline > 0 && c.agreed >= 0:
		cell.Text += scale.Number(percent) + "%"
	default:
		cell.Text += scale.Number(gap)
	}
	return cell
}
