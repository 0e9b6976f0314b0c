package scenarios

import (
	"math"

	"github.com/parley/parley/internal/input"
)

// addTableJobs settles how the times and the quantities of all of a table's jobs go together.
func (r *publicReader) addTableJobs(jobs []*tableJob, steps *input.Table) {
	var timedByPiece bool
	for _, job := range jobs {
		timedByPiece = job.readQuantity() || timedByPiece
	}
	if timedByPiece {
		dropRestatedTimes(jobs, steps)
	} else {
		warnOfIdleQuantity(jobs, steps)
	}
	for _, job := range jobs {
		r.addJob(&job.draftJob)
	}
}

// readQuantity reports whether the job has a time for each piece. If not, its quantity is only a label, and may be anything.
func (job *tableJob) readQuantity() (timedByPiece bool) {
	job.quantity.value = job.quantity.at.Quietly().Pieces()
	for a := range job.allAlternatives() {
		if a.perPiece == zero {
			continue
		}
		if !timedByPiece {
			job.quantity = readQuantity(job.quantity.at)
			timedByPiece = true
		}
		if !job.quantity.at.Present() {
			job.at.WarnOncef("job %q has a time for each piece but no quantity, so it counts as one piece", job.name)
		} else if pieces := job.piecesOf(a); pieces != job.quantity.value {
			a.quantity.WarnOncef("the rows of job %q differ in quantity, so each operation works on that of its own row", job.name)
		}
	}
	return timedByPiece
}

func warnOfIdleQuantity(jobs []*tableJob, steps *input.Table) {
	for _, job := range jobs {
		if job.quantity.at.Present() && job.quantity.value != one {
			heading := "HEADING"
			if duration := steps.Heading("duration"); duration.Present() && !steps.IsWide() {
				heading = duration.Spelling()
			}
			job.quantity.at.Warnf(`quantity %s changes no time, since each duration is taken for the whole lot; if it is for one piece, add "columns: {per_piece: %s}" to %s`,
				input.Quote(job.quantity.at.Spelling()), heading, PublicFile)
			return
		}
	}
}

// dropRestatedTimes keeps work from counting twice in a table whose durations were worked out from its other times.
func dropRestatedTimes(jobs []*tableJob, steps *input.Table) {
	const rounding = 0.02 // a share of the duration, which a sheet may show with two digits
	near := func(a, b float64) bool { return math.Abs(a-b) <= rounding*a }
	var both, totals, runs int // the rows with a duration and a time for each piece, and those in which it restates that
	for _, job := range jobs {
		for a := range job.allAlternatives() {
			if a.duration == zero || a.perPiece == zero {
				continue
			}
			run := job.piecesOf(a).Float() * a.perPiece.Float()
			both++
			if near(a.duration.Float(), a.setup.Float()+run) {
				totals++
			}
			if near(a.duration.Float(), run) {
				runs++
			}
		}
	}
	at := steps.Heading("duration")
	switch most := max(totals, runs); {
	case both == 0:
		return
	case 2*most <= both:
		at.Warnf(`a row's duration is added to its setup and its time for each piece; if it is their total, add "ignore: [%s]" to %s`, at.Spelling(), PublicFile)
		return
	case totals == most:
		at.Warnf("the duration is setup + quantity × time for each piece in %d of %s, so it is taken for the whole work", most, count(both, "row"))
	default:
		at.Warnf("the duration is quantity × time for each piece in %d of %s, so only the setup is added to it", most, count(both, "row"))
	}
	for _, job := range jobs {
		for a := range job.allAlternatives() {
			if a.duration != zero {
				a.perPiece = zero
			}
			if a.duration != zero && totals >= runs {
				a.setup = zero
			}
		}
	}
}

// takeFirstQuantity gives the job the quantity of its earliest operation that has one, unless a row above those has it.
func (job *tableJob) takeFirstQuantity() {
	var first input.Value
	isOnAStep := false
	for _, operation := range job.draftJob.operations {
		for _, a := range operation.alternatives {
			isOnAStep = isOnAStep || a.quantity.Line() == job.quantity.at.Line()
			if !first.Present() {
				first = a.quantity
			}
		}
	}
	if isOnAStep {
		job.quantity.at = first
	}
}
