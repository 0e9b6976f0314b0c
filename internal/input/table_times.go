package input

import (
	"slices"
	"strings"
)

// timeOfDayColumn is what the summary calls a column that completes the dates on its left.
var timeOfDayColumn = Column{Name: "time of day", Kind: OfLabels}

// findTimesOfDay links each column of dates alone with one of times of day just to its right, as in "Due date, Due time".
func (t *Table) findTimesOfDay() {
	for i, h := range t.headings[:max(0, len(t.headings)-1)] {
		next := t.headings[i+1]
		if !h.isRead() || h.column.Kind != OfMoments || !next.isFree() || !isTimeOf(next.title, h.title) {
			continue
		}
		times := t.textsAt(next.at)
		isOther := func(text string) bool { return !IsTimeOfDay(text) }
		if len(times) > 0 && !slices.ContainsFunc(times, isOther) && !slices.ContainsFunc(t.textsAt(h.at), isNoDateAlone) {
			next.column = &timeOfDayColumn
			h.timeIn = next
		}
	}
}

func isTimeOf(time, date title) bool {
	return time.whole == "time" || time.whole == strings.TrimSuffix(date.whole, "date")+"time"
}

func isNoDateAlone(text string) bool {
	written, ok := splitDate(text)
	return !ok || written.timed
}

func (c cell) withTimeOfDay(time cell) cell {
	if c.text != "" && IsTimeOfDay(time.text) {
		c.text = strings.TrimSpace(c.text) + " " + strings.TrimSpace(time.text)
	}
	return c
}
