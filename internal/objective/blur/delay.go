package blur

import (
	"math"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Delay blurs an objective that the agent cannot look into: it shows the judge each of the jobs
// complete later than it is. Where lateness is what costs, that is the same as an earlier due date.
func (s Secret) Delay(shop *schedule.Shop, jobs []scenarios.JobTerms, judge objective.Judge) objective.Judge {
	d := &delayed{Judge: judge, delays: make([]schedule.Time, len(shop.Jobs))}
	for _, job := range jobs {
		share := s.draw(job.Blur.Due, "delay", shop.Jobs[job.Job].Name)
		d.delays[job.Job] = schedule.Time(math.Round(share * job.Blur.Due * float64(shop.Clock.PerUnit)))
	}
	return d
}

type delayed struct {
	objective.Judge
	delays []schedule.Time // by job
	shown  schedule.Outcome
}

func (d *delayed) Note(out *schedule.Outcome) {
	ends := d.shown.JobEnd[:0]
	for job, end := range out.JobEnd {
		ends = append(ends, end+d.delays[job])
	}
	d.shown = *out
	d.shown.JobEnd = ends
	d.Judge.Note(&d.shown)
}
