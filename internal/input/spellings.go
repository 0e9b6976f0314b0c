package input

import (
	"cmp"
	"maps"
	"slices"
)

// Spellings counts the ways in which each of some names is typed, by the name's [Fold].
type Spellings map[string]map[string]int

// Add counts one use of a name.
func (s Spellings) Add(name string) {
	folded := Fold(name)
	if s[folded] == nil {
		s[folded] = map[string]int{}
	}
	s[folded][name]++
}

// Varies reports whether a name is typed in more than one way.
func (s Spellings) Varies(name string) bool { return len(s[Fold(name)]) > 1 }

// Usual returns the commonest spelling of a name, and among equals the one with the latest
// capitals. So the order of the rows makes no difference.
func (s Spellings) Usual(name string) string {
	counts := s[Fold(name)]
	if len(counts) == 0 {
		return name
	}
	return slices.MaxFunc(slices.Collect(maps.Keys(counts)), func(a, b string) int {
		return cmp.Or(counts[a]-counts[b], cmp.Compare(a, b))
	})
}
