package input

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Expect names the kinds of table that the document may refer to, so that a sheet of one kind is not taken for another.
func (d *Document) Expect(forms ...Form) { d.forms = forms }

// HasSheetFor reports whether the workbook that the value names has a sheet that is called after a form, or chosen for it.
func (v Value) HasSheetFor(form Form) bool {
	if !v.IsWorkbook() {
		return false
	}
	m := v.doc.newMatcher(form)
	return v.doc.hints.sheets[form.Key].Present() || slices.ContainsFunc(v.openTables().sheets, func(g grid) bool {
		return form.isNameOf(g) || form.endsNameOf(g) && m.fitnessOf(g).complete
	})
}

// HasSheetWith reports whether that workbook has a sheet, of any name, with all that a form needs and with some further columns.
func (v Value) HasSheetWith(form Form, columns ...string) bool {
	form.Telling = columns
	m := v.doc.newMatcher(form)
	return v.IsWorkbook() && slices.ContainsFunc(v.openTables().sheets, func(g grid) bool { return m.fitnessOf(g).telling })
}

// listSuffix applies to a sheet's name as [LettersAndDigits] leaves it.
var listSuffix = regexp.MustCompile(`(?:list|table|data|master|sheet|plan|matrix)$`)

// endsNameOf finds the form in a sheet's name such as "Planned downtime" or "Machine list", but not in "Costs by machine".
func (f Form) endsNameOf(g grid) bool {
	if slices.ContainsFunc(wordsOf(g.sheet), func(word string) bool { return word == "by" || word == "per" }) {
		return false
	}
	name := listSuffix.ReplaceAllString(LettersAndDigits(g.sheet), "")
	return slices.ContainsFunc(append([]string{f.Key}, f.Sheets...), func(own string) bool {
		return strings.HasSuffix(strings.TrimSuffix(name, "s"), strings.TrimSuffix(LettersAndDigits(own), "s"))
	})
}

func (f Form) isNameOf(g grid) bool {
	name := LettersAndDigits(g.sheet)
	return name == f.Key || slices.ContainsFunc(f.Sheets, func(other string) bool { return LettersAndDigits(other) == name })
}

// fitness is how well a sheet serves as a form.
type fitness struct {
	grid
	complete, named, telling bool
	found                    int // columns
}

func (m *matcher) fitnessOf(g grid) fitness {
	l, _ := m.layOutGrid(g)
	found, _ := m.survey(m.newLayout(l.header, nil))
	f := fitness{grid: g, complete: len(m.missing(l)) == 0, named: m.isNameOf(g), found: found}
	f.telling = f.complete && !slices.ContainsFunc(m.Telling, func(column string) bool { return !l.has(column) })
	return f
}

// chooseSheet returns the sheet that the YAML file names, or else the one that is called after
// the form or has its columns. If none has them, it returns the nearest, whose header will say what it lacks.
func (d *Document) chooseSheet(sheets []grid, m *matcher) (grid, error) {
	if chosen, ok, err := d.chosenSheet(sheets, m); ok {
		return chosen, err
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	var best []fitness
	for _, sheet := range sheets {
		best = append(best, m.fitnessOf(sheet))
	}
	rivals := d.rivalsOf(m)
	best = prefer(best, func(f fitness) bool {
		return f.named || f.complete && (m.endsNameOf(f.grid) || !slices.ContainsFunc(rivals, f.servesBetterAs))
	})
	best = prefer(best, func(f fitness) bool { return f.complete })
	best = prefer(best, func(f fitness) bool { return f.telling })
	best = prefer(best, func(f fitness) bool { return f.named })
	best = prefer(best, func(f fitness) bool { return f.complete && m.endsNameOf(f.grid) })
	most := slices.MaxFunc(best, func(a, b fitness) int { return a.found - b.found }).found
	best = prefer(best, func(f fitness) bool { return f.found == most })
	if len(best) > 1 && best[0].complete {
		return grid{}, fmt.Errorf(`sheets %s and %s both have the columns; choose one with "sheet: {%s: NAME}" in %s`,
			Quote(best[0].sheet), Quote(best[1].sheet), m.Key, d.file.name)
	}
	return best[0].grid, nil
}

// chosenSheet returns the sheet that the YAML file chooses, if it does. One that is
// chosen for no table in particular serves those whose columns it has, and no other sheet is called after.
func (d *Document) chosenSheet(sheets []grid, m *matcher) (chosen grid, ok bool, err error) {
	name, forThis := d.hints.sheets[m.Key]
	if !forThis {
		name = d.hints.sheets[""]
	}
	i := slices.IndexFunc(sheets, func(g grid) bool { return Fold(g.sheet) == Fold(name.Text()) })
	switch {
	case !name.Present():
		return grid{}, false, nil
	case i < 0:
		return grid{}, true, fmt.Errorf("the workbook has no visible sheet %s with rows in it", Quote(name.Text()))
	}
	f := m.fitnessOf(sheets[i])
	isAnothers := !f.named && slices.ContainsFunc(d.rivalsOf(m), f.servesBetterAs)
	return sheets[i], forThis || !isAnothers || !slices.ContainsFunc(sheets, m.isNameOf), nil
}

func (d *Document) rivalsOf(m *matcher) (rivals []*matcher) {
	for _, form := range d.forms {
		if form.Key != m.Key {
			rivals = append(rivals, d.newMatcher(form))
		}
	}
	return rivals
}

func (f fitness) servesBetterAs(rival *matcher) bool {
	other := rival.fitnessOf(f.grid)
	return other.complete && (!f.complete || other.found > f.found || other.named && other.found == f.found)
}

// prefer returns the sheets that have a trait, or all of them if none has.
func prefer(all []fitness, trait func(fitness) bool) []fitness {
	if some := slices.DeleteFunc(slices.Clone(all), func(f fitness) bool { return !trait(f) }); len(some) > 0 {
		return some
	}
	return all
}

// FinishTables points out the sheets that no table was read from, and what the YAML file says of columns that no table has.
func (d *Document) FinishTables() {
	d.checkChoices()
	if d.tablesFailed {
		return
	}
	for _, file := range d.tableFiles {
		var unused []string
		for _, sheet := range file.sheets {
			if !file.used[sheet.sheet] {
				unused = append(unused, Quote(sheet.sheet)+d.howToUse(file, sheet))
			}
		}
		for _, name := range file.hidden {
			unused = append(unused, Quote(name)+" (hidden)")
		}
		if len(unused) > 0 {
			d.leaveOut(remark{file.path, 0, "not used: " + plural("sheet", len(unused)) + " " + spellOut(unused)})
		}
	}
}

func (d *Document) howToUse(file *tableFile, sheet grid) string {
	for _, form := range d.forms {
		if form.isNameOf(sheet) && !d.Root().Lookup(form.Key).Present() {
			return fmt.Sprintf(` (add "%s: %s" if it should be)`, form.Key, filepath.Base(file.path))
		}
	}
	return ""
}
