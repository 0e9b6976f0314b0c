package scenarios

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// machineUses gathers the machines of a shop that has no list of them.
type machineUses struct {
	spellings input.Spellings
	first     []input.Value // where each is first named
	count     map[string]int
}

func (u *machineUses) add(names ...input.Value) {
	for _, v := range names {
		if !v.IsScalar() || len(u.first) > schedule.MaxMachines {
			continue
		}
		folded := input.Fold(v.Spelling())
		if u.count[folded] == 0 {
			u.first = append(u.first, v)
		}
		u.count[folded]++
		u.spellings.Add(v.Spelling())
	}
}

func newMachineUses() *machineUses {
	return &machineUses{spellings: input.Spellings{}, count: map[string]int{}}
}

// machinesInList finds the machines of jobs that are written out. It leaves their mistakes to the reader of the jobs.
func machinesInList(jobs input.Value) *machineUses {
	u := newMachineUses()
	for _, job := range jobs.List() {
		for _, operation := range job.Lookup("operations").List() {
			u.add(operation.Lookup("machine"))
			u.add(operation.Lookup("needs").Items()...)
			for _, alternative := range operation.Lookup("alternatives").List() {
				u.add(alternative.Lookup("machine"))
			}
		}
	}
	return u
}

func machinesInTable(table *input.Table) *machineUses {
	plain := map[string]bool{}
	for cell := range table.Cells("machine") {
		for _, name := range cell.Choices(nil) {
			if !strings.Contains(name.Spelling(), "/") && len(plain) <= schedule.MaxMachines {
				plain[input.Fold(name.Spelling())] = true
			}
		}
	}
	known := input.NewNames("machine", slices.Collect(maps.Keys(plain))...)
	u := newMachineUses()
	for cell := range table.Cells("machine") {
		u.add(cell.Choices(known)...)
	}
	for cell := range table.Cells("needs") {
		u.add(cell.Split(known)...)
	}
	if table.IsMatrix() && len(u.first) > 0 {
		u.first[0].Warnf("the headings %s are taken for machines, each above its times; if some are not, list the machines in %s", listNames(u.names()), PublicFile)
	}
	return u
}

func (u *machineUses) names() []string {
	names := make([]string, len(u.first))
	for i, v := range u.first {
		names[i] = u.spellings.Usual(v.Spelling())
	}
	return names
}

// takeMachines gives the shop one of each machine that its jobs name.
func (r *publicReader) takeMachines(u *machineUses, usualCalendar string) {
	if len(u.first) > schedule.MaxMachines {
		u.first[schedule.MaxMachines].Errorf("the shop is past the limit of %d machines", schedule.MaxMachines)
		u.first = nil // so that no operation is told that its machine is unknown
	}
	names := u.names()
	for i, v := range u.first {
		if v.Name(schedule.CheckName) == "" {
			continue
		}
		r.machines = append(r.machines, r.newMachine(names[i], v, usualCalendar))
		if strings.ContainsAny(names[i], "/+") {
			v.WarnOncef("%q is taken for the name of one machine; if it names several, list the machines in %s", names[i], PublicFile)
		}
		if u.count[input.Fold(names[i])] > 1 {
			continue
		}
		if meant := slices.IndexFunc(names, func(other string) bool { return isSlipFor(names[i], other) }); meant >= 0 {
			v.WarnOncef("%q and %q are taken for two machines; if one is a slip, correct it", names[i], names[meant])
		}
	}
	r.numberUnits()
}

// isSlipFor reports whether two names differ only in punctuation, in one letter of a word, or in the order of its letters.
// Names that differ in a digit or a letter on its own, as "Line A" and "Line B" do, are meant to.
func isSlipFor(name, other string) bool {
	const shortestWord = 4
	if name == other || max(len(name)-len(other), len(other)-len(name)) > 1 {
		return false
	}
	if input.LettersAndDigits(name) == input.LettersAndDigits(other) {
		return true
	}
	split := func(text string) (word, rest string) {
		text = strings.ToLower(text)
		rest = strings.TrimLeftFunc(text, unicode.IsLetter)
		return strings.TrimSuffix(text, rest), rest
	}
	word, rest := split(name)
	otherWord, otherRest := split(other)
	if rest != otherRest || max(len(word), len(otherWord)) < shortestWord {
		return false
	}
	sorted := func(text string) string { return string(slices.Sorted(slices.Values([]rune(text)))) }
	return levenshtein.ComputeDistance(word, otherWord) == 1 || sorted(word) == sorted(otherWord)
}
