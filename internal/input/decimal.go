package input

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// decimalMark is how a table writes one and a half. It is empty if unknown.
type decimalMark string

const (
	decimalPoint decimalMark = "point"
	decimalComma decimalMark = "comma"
)

var (
	withPoint = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)

	typography = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	fromPoint  = strings.NewReplacer(",", "", " ", "", "'", "")
	fromComma  = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

// untypeset turns full-width digits, minus signs and narrow spaces into ASCII.
func untypeset(text string) string {
	if isASCII(text) {
		return text
	}
	return typography.Replace(width.Fold.String(text))
}

// markShownBy returns the decimal mark of the texts that can have only one, if they agree.
func markShownBy(texts []string) decimalMark {
	var points, commas bool
	for _, text := range texts {
		text = untypeset(text)
		if strings.ContainsAny(text, ".,") {
			point := withPoint.MatchString(text)
			comma := withComma.MatchString(text)
			points = points || point && !comma
			commas = commas || comma && !point
		}
	}
	return theOnly(points, decimalPoint, commas, decimalComma)
}

// theOnly returns a or b if it alone was seen, and "" otherwise.
func theOnly[T ~string](sawA bool, a T, sawB bool, b T) T {
	switch {
	case sawA == sawB:
		return ""
	case sawA:
		return a
	}
	return b
}

// plainNumber rewrites a cell's number with a decimal point and no thousands marks.
func (v Value) plainNumber(text string) string {
	text = untypeset(text)
	if v.node.Tag == storedNumber || !strings.ContainsAny(text, "., '") {
		return text
	}
	point := withPoint.MatchString(text)
	comma := withComma.MatchString(text)
	mark := theOnly(point, decimalPoint, comma, decimalComma)
	if point && comma {
		mark = cmp.Or(v.doc.hints.decimal, v.file.table.decimal(), v.file.table.usualMark(text))
	}
	switch {
	case mark == decimalPoint:
		return fromPoint.Replace(text)
	case mark == decimalComma:
		return fromComma.Replace(text)
	case point:
		v.Errorf(`%s %s may be %s or %s; add "decimal: point" or "decimal: comma" to %s`,
			v.label, Quote(text), fromPoint.Replace(text), fromComma.Replace(text), v.doc.file.name)
	}
	return text
}

// settleThousands rewrites a quantity such as 1,000 by the custom of its table, if nothing else settles it.
func (v Value) settleThousands(text string) string {
	text = untypeset(text)
	isOpen := strings.ContainsAny(text, ".,") && withPoint.MatchString(text) && withComma.MatchString(text)
	if !isOpen || v.node.Tag == storedNumber || cmp.Or(v.doc.hints.decimal, v.file.table.decimal()) != "" {
		return text
	}
	plain := fromPoint.Replace(text)
	if v.file.table.separator == ';' {
		plain = fromComma.Replace(text)
	}
	number, _ := parseNumber(plain)
	v.WarnOncef(`%s %s is read as %v; if that is wrong, add "decimal: point" or "decimal: comma" to %s`, v.label, Quote(text), number, v.doc.file.name)
	return strconv.FormatFloat(number, 'e', -1, 64) // in which the point can only be decimal
}

// usualMark reads a number such as 1.250 or 1,250 as a decimal where that is
// the custom: commas go with semicolons, and points with other separators.
func (t *Table) usualMark(text string) decimalMark {
	switch hasComma := strings.Contains(text, ","); {
	case !strings.ContainsAny(text, ".,"):
		return decimalPoint
	case t.separator == ';' && hasComma:
		return decimalComma
	case t.separator != ';' && !hasComma:
		return decimalPoint
	}
	return ""
}

// IsNumber reports whether the value is written as a number.
func (v Value) IsNumber() bool { return v.IsScalar() && isNumber(v.Spelling()) }

func isNumber(text string) bool {
	if isDigits(text) { // far quicker than the patterns
		return true
	}
	text = untypeset(text)
	return withPoint.MatchString(text) || withComma.MatchString(text)
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
