package input

import (
	"slices"
)

// isWide reports whether a header has several records side by side. Beside a
// plain lead column and a record's own number, "Machine 2" is just a further column.
func (m *matcher) isWide(l *layout) bool {
	if m.Wide == nil {
		return false
	}
	claimsOf := func(name string) []claim {
		if name == "" {
			return nil
		}
		return m.claims(m.indexOf(name), l, true)
	}
	leads := claimsOf(m.Wide.Lead)
	plain := plainAmong(leads)
	switch {
	case len(leads) == 0:
		return false
	case len(plain) == 0 || plain[0].rank > leads[0].rank:
		return true
	}
	return len(leads) > 1 && leads[1].rank == leads[0].rank && len(plainAmong(claimsOf(m.Wide.Number))) != 1
}

func plainAmong(claims []claim) []claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.number != unnumbered })
}

// takeRepeated shares a column's claims out among a wide row's records. Headings without a
// number count from 1, or come just before those with one, as in "time, time 2".
func (l *layout) takeRepeated(column *Column, claims []claim) {
	if len(claims) == 0 {
		return
	}
	numbered := slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.number == unnumbered })
	plain := slices.DeleteFunc(plainAmong(claims), func(c claim) bool {
		return c.rank != claims[0].rank || len(numbered) > 0 && c.rank != numbered[0].rank
	})
	if len(numbered) == 0 && len(plain) == 1 {
		l.shared.take(column, plain[0])
		return
	}
	next := 1
	if len(numbered) > 0 {
		next = slices.MinFunc(numbered, func(a, b claim) int { return a.number - b.number }).number - len(plain)
	}
	for i := range plain {
		plain[i].number = max(0, next+i)
	}
	for _, c := range slices.Concat(plain, numbered) {
		if l.records[c.number] == nil {
			l.records[c.number] = record{}
		}
		if l.records[c.number][column.Name] == nil {
			l.records[c.number].take(column, c)
		}
	}
}
