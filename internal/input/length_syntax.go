package input

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// The patterns apply to lower-case text.
var (
	onStopwatch   = regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|hours?|(min|mins|minutes)))?$`)
	afterDays     = regexp.MustCompile(`^(\d+) ?(?:d|days?),? (\d\d?:\d\d(?::\d\d)?)$`)
	asFraction    = regexp.MustCompile(`^(?:(\d{1,6})[ -]+| )?([1-7])/([23468])\b(.*)$`)
	inMinuteMarks = regexp.MustCompile(`^(\d+)['′]$`)
	isoLength     = regexp.MustCompile(`^p(\d+d)?t?((?:[\d.]+[hms])*)$`)
	firstTerm     = regexp.MustCompile(`^(\d(?:[\d.,']| \d{3})*|[.,]\d+) ?(\pL*)\.?(?:,? and |, | )?`)
	basisMark     = regexp.MustCompile(` ?/| (?:each|per|je|pro|par|por)\b`)
)

// lengthSigns spells out fractions, and drops the plural of "hour(s)".
var lengthSigns = strings.NewReplacer("(s)", "", "½", " 1/2 ", "¼", " 1/4 ", "¾", " 3/4 ", "⅓", " 1/3 ", "⅔", " 2/3 ")

// term is a number of some length of time. If that is 0, the cell does not say which.
type term struct {
	number string
	length time.Duration
}

// writtenLength is a length of time taken apart: the sum of its terms.
type writtenLength struct {
	terms []term
	basis
	divisor int64 // of a fraction such as 1 1/2, whose term counts halves; otherwise 0
	twoPart bool  // it is written as 2:30, which does not say of what
}

// splitLength reads "2.5", "90 min", "2h30", "1 d 4 h", "2:30", "PT2H30M", "2 min/pc" and "30 pcs/h".
func splitLength(text string) (writtenLength, bool) {
	const longest = 80
	if isNumber(text) {
		return writtenLength{terms: []term{{number: text}}}, true
	}
	if len(text) > longest {
		return writtenLength{}, false
	}
	text = lengthSigns.Replace(plainWords(text))
	if m := asFraction.FindStringSubmatch(text); m != nil {
		return splitFraction(m[1], m[2], m[3], m[4])
	}
	if m := afterDays.FindStringSubmatch(text); m != nil {
		w, ok := splitLength(m[2])
		return writtenLength{terms: append([]term{{m[1], Day}}, w.terms...)}, ok
	}
	if m := inMinuteMarks.FindStringSubmatch(text); m != nil {
		text = m[1] + " min"
	}
	if m := onStopwatch.FindStringSubmatch(text); m != nil {
		w := writtenLength{terms: []term{{m[1], time.Hour}, {m[2], time.Minute}, {cmp.Or(m[3], "0"), time.Second}}}
		w.twoPart = text == m[1]+":"+m[2]
		if m[3] == "" && m[4] != "" {
			w.terms = []term{{m[1], time.Minute}, {m[2], time.Second}}
		}
		return w, true
	}
	if m := isoLength.FindStringSubmatch(text); m != nil && (m[2] == "" || strings.Contains(text, "t")) {
		text = m[1] + m[2]
	}
	return splitTerms(text)
}

// splitFraction reads "1 1/2" and "3/4 h". A bare 2/3 may be a time for each of two machines, or a date.
func splitFraction(whole, numerator, denominator, rest string) (writtenLength, bool) {
	number := func(digits string) int64 { return int64(roughNumber(digits)) }
	parts := number(whole)*number(denominator) + number(numerator)
	w, ok := splitTerms(strings.TrimSpace(strconv.FormatInt(parts, 10) + " " + strings.TrimSpace(rest)))
	w.divisor = number(denominator)
	isBare := whole == "" && rest == ""
	return w, ok && !isBare && numerator < denominator && len(w.terms) == 1 && !w.rate && (w.terms[0].length > 0 || w.basis == basis{})
}

func splitTerms(text string) (w writtenLength, ok bool) {
	var tail []string
	if at := basisMark.FindStringIndex(text); at != nil {
		tail = wordsOf(text[at[0]:])
		text = text[:at[0]]
	}
	for text != "" {
		m := firstTerm.FindStringSubmatch(text)
		if m == nil {
			return w, false
		}
		text = text[len(m[0]):]
		if u, ok := parseUnit(append([]string{m[2]}, tail...)); ok && u.rate {
			return writtenLength{terms: []term{{m[1], u.length}}, basis: u.basis}, text == "" && len(w.terms) == 0
		}
		next, ok := w.nextTerm(m[1], m[2])
		if !ok || m[2] == "" && text != "" {
			return w, false
		}
		w.terms = append(w.terms, next)
	}
	w.basis, ok = parseBasis(tail)
	return w, ok && len(w.terms) > 0 && (len(tail) < 2 || !isNumber(tail[1]) || w.terms[0].length > 0) // 1/2 is no time for two pieces
}

// nextTerm wants the units in falling order. Two digits without one are sixtieths of the last, as in 2h30.
func (w writtenLength) nextTerm(number, word string) (term, bool) {
	const sixtieths = 60
	length := lengthOfWord[word]
	if len(w.terms) == 0 {
		return term{number, length}, length > 0 || word == ""
	}
	last := w.terms[len(w.terms)-1].length
	if word == "" {
		return term{number, last / sixtieths}, (last == time.Hour || last == time.Minute) && len(number) == 2 && number < "60"
	}
	return term{number, length}, length > 0 && length < last
}

// IsLength reports whether a text is written as a length of time.
func IsLength(text string) bool {
	_, ok := splitLength(text)
	return ok
}
