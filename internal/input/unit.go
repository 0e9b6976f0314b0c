package input

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// unit is what a number of a length of time counts, as in "min", "h/100 pcs" or "pcs/h".
// Either half may be unknown: "per piece" names no length.
type unit struct {
	length time.Duration
	basis
}

// basis is how much of a job a time is for. Its zero value leaves that open.
type basis struct {
	pieces int64 // the time is for so many pieces
	rate   bool  // the number counts pieces in the time, not time
	lot    bool  // the time is for the whole lot
}

// timeWords are in English, and in the German, French and Spanish that planning systems often keep.
var timeWords = map[time.Duration][]string{
	time.Second:       {"s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos"},
	time.Minute:       {"m", "min", "mins", "minute", "minutes", "mn", "minuten", "minutos"},
	time.Hour:         {"h", "hr", "hrs", "hour", "hours", "hur", "std", "stunde", "stunden", "heure", "heures", "hora", "horas"},
	Day:               {"d", "day", "days", "tag", "tage", "jour", "jours", "día", "días"},
	daysPerWeek * Day: {"wk", "wks", "week", "weeks", "woche", "wochen"},
}

var (
	pieceWords = []string{
		"pc", "pcs", "pce", "piece", "pieces", "part", "parts", "unit", "units", "item", "items", "ea", "each", "qty",
		"st", "stk", "stück", "pièce", "pièces", "pieza", "piezas",
	}
	lotWords = []string{"lot", "batch", "order", "job", "los"}
	perWords = []string{"per", "je", "pro", "par", "por"}
)

var lengthOfWord = func() map[string]time.Duration {
	lengths := map[string]time.Duration{}
	for length, words := range timeWords {
		for _, word := range words {
			lengths[word] = length
		}
	}
	return lengths
}()

// unitName returns "minutes" and the like.
func unitName(length time.Duration) string {
	return map[time.Duration]string{
		time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", Day: "days", daysPerWeek * Day: "weeks",
	}[length]
}

// UnitName reads a unit of time such as "h" or "Minutes", and returns it as one of the choices.
func (v Value) UnitName(choices ...string) string {
	if u, ok := parseUnit(wordsOf(v.Spelling())); ok && u.basis == (basis{}) && slices.Contains(choices, unitName(u.length)) {
		return unitName(u.length)
	}
	return OneOf(v, choices...)
}

// wordsOf splits "SetupTime_2 min/pc" into setup, time, 2, min, per and pc.
func wordsOf(text string) []string {
	var spaced strings.Builder
	var last rune
	for _, r := range strings.ReplaceAll(untypeset(text), "UoM", "Uom") {
		if unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		switch {
		case r == '/':
			spaced.WriteString(" per ")
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			spaced.WriteRune(unicode.ToLower(r))
		default:
			spaced.WriteByte(' ')
		}
		last = r
	}
	return strings.Fields(spaced.String())
}

// parseUnit reads words that are a unit and nothing else.
func parseUnit(words []string) (unit, bool) {
	if len(words) > 1 && (words[0] == "in" || words[0] == "per" && lengthOfWord[words[1]] > 0) {
		words = words[1:]
	}
	if len(words) == 0 {
		return unit{}, false
	}
	switch strings.Join(words, ":") {
	case "h:mm", "hh:mm", "h:min", "h:mm:ss", "hh:mm:ss":
		return unit{length: time.Hour}, true
	case "m:ss", "mm:ss", "min:sec":
		return unit{length: time.Minute}, true
	case "pph", "uph":
		return unit{time.Hour, basis{pieces: 1, rate: true}}, true
	}
	if len(words) == 3 && slices.Contains(pieceWords, words[0]) && slices.Contains(perWords, words[1]) {
		length := lengthOfWord[words[2]]
		return unit{length, basis{pieces: 1, rate: true}}, length > 0
	}
	length := lengthOfWord[words[0]]
	if len(words) == 2 && length > 0 && words[1] == "s" { // as in "Minute(s)"
		return unit{length: length}, true
	}
	if length > 0 {
		words = words[1:]
	} else if last := len(words) - 1; last == 2 && slices.Contains(perWords, words[0]) && !isNumber(words[1]) { // as in "(per pc) [min]"
		length = lengthOfWord[words[last]]
		if length > 0 {
			words = words[:last]
		}
	}
	b, ok := parseBasis(words)
	return unit{length, b}, ok
}

// parseBasis reads "each", "per piece", "per 100 pcs", "per lot", or nothing.
func parseBasis(words []string) (basis, bool) {
	switch {
	case len(words) == 0:
		return basis{}, true
	case len(words) == 1:
		return basis{pieces: 1}, words[0] == "each" || words[0] == "ea"
	case !slices.Contains(perWords, words[0]) || len(words) > 3:
		return basis{}, false
	case len(words) == 2 && slices.Contains(lotWords, words[1]):
		return basis{lot: true}, true
	case len(words) == 2 && slices.Contains(pieceWords, words[1]):
		return basis{pieces: 1}, true
	}
	pieces, err := strconv.ParseInt(words[1], 10, 32)
	return basis{pieces: pieces}, err == nil && pieces > 0 && (len(words) == 2 || slices.Contains(pieceWords, words[2]))
}

// cutUnit splits the longest unit off the end of some words.
func cutUnit(words []string) (rest []string, u unit) {
	const longest = 5 // in min per 100 pcs
	for i := max(0, len(words)-longest); i < len(words); i++ {
		if u, ok := parseUnit(words[i:]); ok {
			return words[:i], u
		}
	}
	return words, unit{}
}

// findUnit returns the last unit among some words, such as "planned minutes net".
func findUnit(words []string) unit {
	for end := len(words); end > 0; end-- {
		if rest, u := cutUnit(words[:end]); len(rest) < end {
			return u
		}
	}
	return unit{}
}

// or fills in what the unit leaves open from another.
func (u unit) or(other unit) unit {
	if u.length == 0 {
		u.length = other.length
	}
	if u.basis == (basis{}) {
		u.basis = other.basis
	}
	return u
}

func (u unit) contradicts(other unit) bool { return u.or(other) != other.or(u) }
