package scenarios

import (
	"iter"

	"github.com/parley/parley/internal/input"
)

var (
	zero input.Fraction
	one  = input.NewFraction(1, 1)
)

// readTimes reads the [timeKeys]. A time that says it is for each piece, or for the lot, is that under any key.
func (r *publicReader) readTimes(fields input.Fields) draftAlternative {
	a := draftAlternative{at: fields.Called("the operation's work"), quantity: fields.Get("quantity")}
	duration := fields.Get("duration")
	if fields.Lacks("setup") && fields.Lacks("per_piece") {
		duration = fields.Need("duration")
		a.at = duration
	}
	a.setup = r.lengthOfLot(r.rule(fields, "setup"))
	add := func(length input.Length, forEach bool) {
		sum := &a.duration
		if forEach {
			sum = &a.perPiece
		}
		*sum = addWork(a.at, *sum, length.Fraction, one)
		a.divided = a.divided || length.Divided
	}
	lot := r.lengthOfWork(duration)
	lot = sharedAmong(fields.Get("base_quantity"), lot)
	add(lot, lot.PerPiece)
	each := r.lengthOfWork(r.rule(fields, "per_piece"))
	each = sharedAmong(fields.Get("base_quantity"), each)
	add(each, !each.PerLot)
	return a
}

// sharedAmong turns the time for a base quantity into that for one piece, unless the time itself says what it is for.
func sharedAmong(base input.Value, length input.Length) input.Length {
	if !base.Present() || length.PerPiece || length.PerLot {
		return length
	}
	pieces := base.Pieces()
	if pieces == zero {
		base.Errorf("the base quantity must be above 0")
		return length
	}
	return input.Length{Fraction: addWork(base, zero, length.Fraction, pieces.Inverse()), PerPiece: true, Divided: true}
}

// lengthOfWork reads a time that passes only in working hours.
func (r *publicReader) lengthOfWork(v input.Value) input.Length {
	length := v.Length(r.clock)
	if length.InDays && len(r.calendars) > 0 {
		v.WarnOncef("%s counts a day as 24 hours of work, not as a working day; if that is wrong, give it in hours", input.Quote(v.Spelling()))
	}
	return length
}

// lengthOfLot is [publicReader.lengthOfWork] for a time that has nothing to do with pieces.
func (r *publicReader) lengthOfLot(v input.Value) input.Fraction {
	if length := r.lengthOfWork(v); !length.PerPiece {
		return length.Fraction
	}
	return v.LotLength(r.clock) // which refuses it
}

// addWork returns work + pieces × each.
func addWork(at input.Value, work, pieces, each input.Fraction) input.Fraction {
	sum, exact := work.PlusProduct(pieces, each)
	if !exact {
		at.Errorf("the operation's work is too large or has too many decimals to be held exactly; round its times or use another unit")
	}
	return sum
}

func (job *draftJob) allAlternatives() iter.Seq[*draftAlternative] {
	return func(yield func(*draftAlternative) bool) {
		for _, operation := range job.operations {
			for i := range operation.alternatives {
				if !yield(&operation.alternatives[i]) {
					return
				}
			}
		}
	}
}

// piecesOf returns how many pieces an alternative works on. A row of a table may have its own number.
func (job *draftJob) piecesOf(a *draftAlternative) input.Fraction {
	switch {
	case a.perPiece == zero:
		return zero
	case a.quantity.Present():
		return a.quantity.Pieces()
	case job.quantity.at.Present():
		return job.quantity.value
	}
	return one
}

// addJob takes a job that is read to its end, and so has its quantity. Only an
// operation's whole work needs to fall on a tick, however it is split into times.
func (r *publicReader) addJob(job *draftJob) {
	job.labels.Quantity = job.quantity.value.Float()
	for a := range job.allAlternatives() {
		work := addWork(a.at, addWork(a.at, a.duration, one, a.setup), job.piecesOf(a), a.perPiece)
		if a.divided {
			work = work.Tamed()
		}
		a.work = r.scale.Add(a.at, work)
	}
	r.version2 = r.version2 || job.hasLaterRules()
	r.jobs = append(r.jobs, job)
}
