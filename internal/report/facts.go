package report

import (
	"math"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

func (o outcome) facts() []page.Fact {
	facts := []page.Fact{o.lastJobFact()}
	if o.Reader != "" && len(o.Parties) > 0 {
		facts = append(facts, o.costFact(o.Parties[0]))
	}
	if dated := o.tally.dated(); dated > 0 {
		facts = append(facts, page.Fact{Label: "Due dates met", Value: outOf(o.tally.jobs[onTime], dated), Note: "neither late nor too early"})
	}
	if fact, ok := o.bottleneckFact(); ok && !o.readByConsumer() {
		facts = append(facts, fact)
	}
	if o.unsigned {
		return facts
	}
	return append(facts, o.signaturesFact())
}

func (o outcome) costFact(own Party) page.Fact {
	fact := page.Fact{Label: "Your cost", Value: costText(own.Cost), Note: own.Aims.String()}
	switch {
	case o.Baseline == nil:
	case math.IsNaN(own.BaselineCost):
		fact.Note = "first come, first served is " + NotAcceptable
	default:
		fact.Note = "against " + scale.Number(own.BaselineCost) + " first come, first served"
	}
	return fact
}

func (o outcome) lastJobFact() page.Fact {
	last := o.lastCompletion()
	switch {
	case o.plan.IsPast(last):
		return page.Fact{Label: o.lastJobTitle(), Value: o.time.Moment(last), Note: "no work is left"}
	case o.isRenegotiation():
		return page.Fact{Label: o.lastJobTitle(), Value: o.time.Moment(last), Note: o.time.Length(scale.Difference(last, *o.plan.Now)) + " from now"}
	case !o.time.Dated():
		return page.Fact{Label: o.lastJobTitle(), Value: o.time.Length(last), Note: "after the start"}
	}
	return page.Fact{Label: o.lastJobTitle(), Value: o.time.Moment(last), Note: o.time.Length(last) + " after the start"}
}

func (o outcome) lastJobTitle() string {
	if o.readByConsumer() {
		return "Your last job is complete"
	}
	return "The last job is complete"
}

func (o outcome) lastCompletion() (last float64) {
	for _, job := range o.listed {
		last = max(last, job.Complete)
	}
	return last
}
