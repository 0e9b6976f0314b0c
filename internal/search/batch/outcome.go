package batch

import (
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func (l *lanes[T]) Overrun() (overrun timing.Time) {
	if l.isBeyond {
		return l.beyond().Overrun()
	}
	for job := 0; l.rules.CanOverrun && job < len(l.jobs); job++ {
		late := timing.Time(l.visited[job][l.lane]) - l.rules.Jobs[job].Deadline
		overrun = min(timing.Never, overrun+max(0, late))
	}
	return overrun
}

func (l *lanes[T]) sumWork() {
	l.work = append(l.work[:0], make([]timing.Time, len(l.units))...)
	for _, step := range l.parent {
		way := &l.known[step.way]
		for _, unit := range way.queues {
			l.work[unit] += timing.Time(way.work)
		}
	}
}

// outcome reads a lane of some rows, which has the adopted parent after a change.
func (l *lanes[T]) outcome(rows []row[T], lane int, change protocol.Change) *schedule.Outcome {
	lane %= width // spares the checks of bounds
	l.visited = rows
	l.lane = lane
	out := &l.out
	timing.Begin(out, l.rules, l.detail)
	for job := range l.jobs {
		out.JobEnd[l.rules.WholeJob(job)] = schedule.Time(rows[job][lane])
	}
	if l.detail.Has(timing.Starts) {
		out.Changeovers += schedule.Time(l.changeovers[lane])
		for job := range l.jobs {
			if !l.rules.Jobs[job].Begun {
				out.JobStart[l.rules.WholeJob(job)] = schedule.Time(l.jobStarts[job][lane])
			}
		}
	}
	if l.detail.Has(timing.Loads) {
		l.addLoads(lane, change)
	}
	return (*schedule.Outcome)(out)
}

func (l *lanes[T]) addLoads(lane int, change protocol.Change) {
	out := &l.out
	add := func(unit int, work timing.Time) {
		out.MachineBusy[unit] += schedule.Time(work)
		if l.rules.TracksOccupation {
			out.MachineOccupied[unit] += schedule.Time(work)
		}
	}
	for unit, work := range l.work {
		out.MachineEnd[unit] = max(out.MachineEnd[unit], schedule.Time(l.visited[len(l.jobs)+unit][lane]))
		add(unit, work)
	}
	for _, m := range change {
		number := l.numberOf(l.ops[m.From], m.Choice)
		was := l.known[l.parent[m.From].way]
		now := l.known[number]
		for _, unit := range was.queues {
			add(unit, -timing.Time(was.work))
		}
		for _, unit := range now.queues {
			add(unit, timing.Time(now.work))
		}
	}
}
