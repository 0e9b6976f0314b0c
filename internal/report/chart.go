package report

import (
	"cmp"

	"github.com/parley/parley/internal/report/gantt"
	"github.com/parley/parley/internal/report/page"
)

func (o outcome) chart() gantt.Chart {
	chart := gantt.Chart{
		Title: cmp.Or(o.Title, "Schedule"), Time: o.time,
		GroupKind: "consumer", Groups: o.Shop.Consumers, Reader: o.Reader,
		Operations: o.plan.Operations, Now: o.plan.Now,
	}
	for _, machine := range o.plan.Machines {
		chart.Machines = append(chart.Machines, gantt.Machine{Name: machine.Name, Hours: machine.Hours, Downtime: machine.Downtime})
	}
	var last float64
	for j, job := range o.plan.Jobs {
		chart.Jobs = append(chart.Jobs, gantt.Job{Name: job.Name, Group: o.Shop.Jobs[j].Consumer, About: about(&job)})
		last = max(last, job.Complete)
	}
	for _, job := range o.listed {
		if job.punctuality != undated {
			chart.Jobs[job.index].Due = &gantt.Due{At: job.terms.Due, Complete: job.Complete, Late: job.punctuality == late, Verdict: job.verdict(o.time)}
		}
	}
	chart.Folds = o.plan.Lulls(chart.Reach(last), gantt.MostClosures)
	return chart
}

func scheduleSection(chart gantt.Chart) page.Section {
	return page.Section{ID: "schedule", Title: "Schedule", Blocks: []page.Block{chart}}
}
