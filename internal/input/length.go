package input

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/parley/parley/schedule"
)

// Length is a length of time, in a clock's unit.
type Length struct {
	Fraction
	PerPiece bool // the file says that it is for each piece
	PerLot   bool // the file says that it is for all pieces together
	Divided  bool // it was divided among pieces, so it may be an awkward fraction
	InDays   bool // it was converted from days or weeks of 24 hours a day
}

// Length reads a length of time that is 0 or more. Its unit is the first that is given by
// the value itself, its row, its heading or the row of units; failing those it is the clock's.
func (v Value) Length(clock schedule.Clock) Length {
	if !v.Present() {
		return Length{}
	}
	written, ok := splitLength(v.Text())
	if !ok {
		v.Errorf("%s must be a finite number, or a time such as 90 min or 1:30, not %s", v.label, Quote(v.Text()))
		return Length{}
	}
	around := v.unitAround()
	if written.twoPart {
		written.terms = v.settleTwoParts(written.terms, around.length, clock)
	}
	length := v.sumOfTerms(written.terms, around.length, clock)
	b := cmp.Or(written.basis, around.basis)
	if b.rate {
		length.Fraction = v.timeForOne(written.terms[0], around.length, clock)
	}
	if written.divisor > 0 {
		share := NewFraction(1, written.divisor)
		if b.rate { // the fraction counts pieces
			share = share.Inverse()
		}
		length.Fraction = v.product(length.Fraction, share)
	}
	if b.pieces > 1 {
		length.Fraction = v.product(length.Fraction, NewFraction(1, b.pieces))
	}
	length.PerPiece = b.pieces > 0
	length.PerLot = b.lot
	length.Divided = b.pieces > 1 || b.rate
	return length
}

// LotLength is [Value.Length] for a time that has nothing to do with pieces.
func (v Value) LotLength(clock schedule.Clock) Fraction {
	length := v.Length(clock)
	if length.PerPiece {
		v.Errorf("%s cannot be a time for each piece", v.label)
	}
	return length.Fraction
}

// settleTwoParts reads 2:30 as hours and minutes, unless it stands under a heading in minutes.
func (v Value) settleTwoParts(terms []term, around time.Duration, clock schedule.Clock) []term {
	switch {
	case around == time.Minute:
		v.WarnOncef("%s %s is read as minutes and seconds, since its column is in minutes", v.label, Quote(v.Text()))
		return []term{{terms[0].number, time.Minute}, {terms[1].number, time.Second}}
	case around != time.Hour && clock.UnitLength() == time.Minute:
		v.WarnOncef("%s %s is read as hours and minutes; write minutes and seconds as 0:02:30", v.label, Quote(v.Text()))
	}
	return terms
}

func (v Value) sumOfTerms(terms []term, around time.Duration, clock schedule.Clock) (sum Length) {
	for i, t := range terms {
		length := cmp.Or(t.length, around)
		if length == 0 && v.InTable() && v.numberIn(t.number) != 0 {
			v.warnOfBareNumber(clock)
		}
		if i == 0 {
			v.noteUnit(length, clock)
		}
		number := v.nonNegativeFractionIn(t.number)
		sum.Fraction = v.plusProduct(sum.Fraction, number, v.doc.inUnits(length, clock))
		sum.InDays = sum.InDays || length >= Day && clock.UnitLength() < Day
	}
	return sum
}

// warnOfBareNumber doubts a time without a unit in a table whose other times have one.
func (v Value) warnOfBareNumber(clock schedule.Clock) {
	isOtherwise := func(h *heading) bool {
		return h.column != nil && h.column.Kind == OfLengths && (h.unitsIn != nil || h.unit.length > 0 && h.unit.length != clock.UnitLength())
	}
	switch {
	case v.heading().unitsVary:
		v.WarnOncef("%s %s has no unit, though others in its column have one; it is read in %s", v.label, Quote(v.Text()), cmp.Or(clock.Unit, "theirs"))
	case clock.Unit != "" && slices.ContainsFunc(v.file.table.headings, isOtherwise):
		v.heading().cell.WarnOncef("column %s has no unit, though others have one; it is read in %s", Quote(v.heading().text), clock.Unit)
	}
}

// timeForOne turns a number of pieces in some time into the time for one.
func (v Value) timeForOne(t term, around time.Duration, clock schedule.Clock) Fraction {
	pieces := v.nonNegativeFractionIn(t.number)
	if pieces.num == 0 {
		v.Errorf("%s is a rate of 0 pieces, so the work would never end", v.label)
		return Fraction{}
	}
	return v.product(v.doc.inUnits(cmp.Or(t.length, around), clock), pieces.Inverse())
}

// noteUnit lets a scenario without a unit count in the one unit that all its times give.
func (v Value) noteUnit(length time.Duration, clock schedule.Clock) {
	if length == 0 || clock.Unit != "" {
		return
	}
	v.doc.onlyUnit = cmp.Or(v.doc.onlyUnit, length)
	if length != v.doc.onlyUnit {
		at := v
		if v.InTable() {
			at = v.heading().cell
		}
		at.Errorf(`%s has a time in %s, and other times are in %s; add "unit: minutes", or hours or days, to the public file`,
			v.label, unitName(length), unitName(v.doc.onlyUnit))
	}
}

// inUnits returns a length of time in the clock's unit. A length of 0 stands for that unit.
func (d *Document) inUnits(length time.Duration, clock schedule.Clock) Fraction {
	if length == 0 {
		return NewFraction(1, 1)
	}
	return NewFraction(int64(length), int64(cmp.Or(clock.UnitLength(), d.onlyUnit, length)))
}

func (v Value) product(a, b Fraction) Fraction { return v.plusProduct(Fraction{}, a, b) }

func (v Value) plusProduct(f, a, b Fraction) Fraction {
	sum, exact := f.PlusProduct(a, b)
	if !exact {
		v.Errorf("%s is too large or has too many decimals to be held exactly; round it or use another unit", v.label)
	}
	return sum
}

// Pieces reads a quantity such as 40 or "40 pcs".
func (v Value) Pieces() Fraction {
	text := v.Text()
	if at := strings.LastIndexAny(text, "0123456789") + 1; at > 0 {
		if words := wordsOf(text[at:]); len(words) == 1 && slices.Contains(pieceWords, words[0]) {
			text = text[:at]
		}
	}
	if v.InTable() {
		text = v.settleThousands(text)
	}
	return v.nonNegativeFractionIn(text)
}
