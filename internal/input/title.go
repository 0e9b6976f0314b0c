package input

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// longestTitle is in bytes. A longer text is prose, and heads no column.
const longestTitle = 300

// unnumbered is the number of a title that has none.
const unnumbered = -1

// title is the text of a heading, taken apart.
type title struct {
	whole string   // its letters and digits before any bracket, in lower case
	words []string // those, as words
	stem  string   // those that are no unit
	note  string   // what it has in brackets
	unit  unit
}

// stepWords may stand before the number of a wide row's record, as in "Step 2 machine".
var stepWords = []string{"op", "operation", "step", "stage", "process", "task"}

var ordinals = []string{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"}

func parseTitle(text string) title {
	if len(text) > longestTitle {
		return title{}
	}
	text = untypeset(text)
	var t title
	if i := strings.IndexAny(text, "(["); i >= 0 {
		t.note = strings.Trim(text[i:], "()[] ")
		text = text[:i]
	}
	t.whole = LettersAndDigits(text)
	return t.withWords(wordsOf(text))
}

func (t title) withWords(words []string) title {
	rest, own := cutUnit(words)
	if endsInStandard(words) {
		rest = words
		own = unit{}
	}
	t.words = words
	t.stem = strings.Join(rest, "")
	t.unit = findUnit(wordsOf(t.note)).or(own)
	return t
}

// endsInStandard tells the "Std" of "Run Std" from that of "Dauer Std", which is German for hours.
func endsInStandard(words []string) bool {
	isGerman := func(word string) bool {
		return strings.HasSuffix(word, "zeit") || word == "dauer" || word == "in" || slices.Contains(perWords, word)
	}
	return len(words) > 1 && words[len(words)-1] == "std" && !slices.ContainsFunc(words, isGerman)
}

// withoutNumber reduces "Machine 2", "2nd machine", "Second machine" and "Op2 machine" to "machine" and 2.
func (t title) withoutNumber() (title, int) {
	if len(t.words) > 1 && slices.Contains(ordinals, t.words[0]) {
		t.whole = strings.Join(t.words[1:], "")
		return t.withWords(t.words[1:]), slices.Index(ordinals, t.words[0]) + 1
	}
	at := slices.IndexFunc(t.words, func(word string) bool { return strings.Trim(word, "0123456789") == "" })
	if at < 0 || at > 0 && slices.Contains(perWords, t.words[at-1]) {
		return t, unnumbered
	}
	number, err := strconv.Atoi(t.words[at])
	if err != nil {
		return t, unnumbered
	}
	words := slices.Delete(slices.Clone(t.words), at, at+1)
	if at == 0 && len(words) > 1 && slices.Contains([]string{"st", "nd", "rd", "th"}, words[0]) {
		words = words[1:]
	}
	if rest, _ := cutUnit(words); at == 1 && slices.Contains(stepWords, words[0]) && (len(rest) > 1 || len(rest) < len(words)) {
		words = words[1:]
	}
	t.whole = strings.Join(words, "")
	return t.withWords(words), number
}

// keys returns the names that the title may stand for. Only a time's name sheds its unit, so
// "Machine hours" heads no machines, and a time for each piece goes by a name that says so.
func (t title) keys(kind Kind) []string {
	switch {
	case !kind.isTime() || t.unit == unit{}:
		return []string{t.whole}
	case t.unit.pieces > 0:
		return []string{t.stem + "perpiece", t.stem + "timeperpiece"}
	case t.stem == "" && t.unit.length >= Day: // "Week" says when, not how long
		return []string{t.whole}
	}
	return []string{t.whole, t.stem, t.stem + "time"}
}

// unitText returns the words that give the title's unit.
func (t title) unitText() string {
	if t.note != "" {
		return t.note
	}
	rest, _ := cutUnit(t.words)
	return strings.Join(t.words[len(rest):], " ")
}

// LettersAndDigits reduces " Due_Date" to "duedate".
func LettersAndDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}
