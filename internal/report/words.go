package report

import (
	"math"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/report/scale"
)

// NotAcceptable stands for a cost that is NaN: the party gave none, since it would not sign that schedule.
const NotAcceptable = "not acceptable"

func costText(cost float64) string {
	if math.IsNaN(cost) {
		return NotAcceptable
	}
	return scale.Number(cost)
}

func whole(n int) string { return scale.Number(float64(n)) }

func outOf(part, all int) string { return whole(part) + " of " + whole(all) }

func isOrAre(n int) string {
	if n == 1 {
		return "is"
	}
	return "are"
}

// capital takes a sentence that begins with one of our own words.
func capital(sentence string) string { return strings.ToUpper(sentence[:1]) + sentence[1:] }

// list joins names into a phrase, and counts those past the first few.
func list(names []string) string {
	const most = 5
	if len(names) > most {
		names = append(slices.Clone(names[:most-1]), scale.Count(len(names)-most+1, "other"))
	}
	return input.Enumerate(names, "and")
}
