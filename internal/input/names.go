package input

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Names is a list of distinct names, such as a shop's machines, that other values refer to.
type Names struct {
	List  []string
	kind  string
	index map[string]int
	// folded holds the index by each name's [Fold], or ambiguous.
	folded map[string]int
	// seconds is like folded, for the names given to [Names.AlsoCall].
	seconds map[string]int
}

// ambiguous stands for names that differ only in letter case.
const ambiguous = -1

// Fold returns the same for all ways to type a name that differ in letter case, width and spacing.
func Fold(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) { // one word of ASCII, as most are
		return strings.ToLower(name)
	}
	return plainWords(tidy(name))
}

// Has reports whether the list holds a name, in any letter case. A nil list holds none.
func (n *Names) Has(name string) bool {
	if n == nil {
		return false
	}
	_, found := n.LookUp(name)
	return found
}

// LookUp returns the index of a name, in any letter case.
func (n *Names) LookUp(name string) (index int, found bool) {
	if index, found = n.index[name]; found {
		return index, true
	}
	folded := Fold(name)
	if index, found = n.folded[folded]; !found {
		index, found = n.seconds[folded]
	}
	if !found || index == ambiguous {
		return 0, false
	}
	return index, true
}

// NewNames starts a list with the given names. Messages call each a kind, such as "machine".
func NewNames(kind string, names ...string) *Names {
	n := &Names{kind: kind, index: make(map[string]int, len(names)), folded: make(map[string]int, len(names))}
	for _, name := range names {
		n.append(name)
	}
	return n
}

func (n *Names) append(name string) {
	n.index[name] = len(n.List)
	folded := Fold(name)
	if _, taken := n.folded[folded]; taken {
		n.folded[folded] = ambiguous
	} else {
		n.folded[folded] = len(n.List)
	}
	n.List = append(n.List, name)
}

// AlsoCall lets a second name, such as a code, stand for one of the list. One that is given to several stands for none.
func (n *Names) AlsoCall(name, second string) {
	index, listed := n.index[name]
	if !listed || second == "" {
		return
	}
	if n.seconds == nil {
		n.seconds = map[string]int{}
	}
	if _, taken := n.seconds[Fold(second)]; taken {
		index = ambiguous
	}
	n.seconds[Fold(second)] = index
}

// Add appends v's text, which must pass check and be new. It returns the name, or "".
func (n *Names) Add(v Value, check func(string) error) string {
	name := v.Name(check)
	if _, repeated := n.index[name]; repeated {
		v.Errorf("%s %q is listed twice", n.kind, name)
		return ""
	}
	if name != "" {
		n.append(name)
	}
	return name
}

// Find returns the index of the name that v holds, in any letter case, or records that it is unknown.
// An empty list is taken to have been reported already.
func (n *Names) Find(v Value) (index int, ok bool) {
	return n.FindOr(v, "is unknown")
}

// FindOr is [Names.Find] with its own complaint, such as "is not one of acme's jobs".
func (n *Names) FindOr(v Value, complaint string) (index int, ok bool) {
	v.settleCodePage(n.index)
	name := v.Text()
	index, ok = n.LookUp(name)
	switch {
	case ok && n.List[index] != name:
		v.WarnOfSpelling(n.kind, n.List[index])
	case !ok && v.OK() && len(n.List) > 0:
		v.Errorf("%s %s %s%s", n.kind, Quote(name), complaint, v.hint(name, n.List))
	}
	return index, ok
}

// WarnOfSpelling says, once for each kind of name, that the value is read as one in another letter case.
func (v Value) WarnOfSpelling(kind, name string) {
	v.WarnOncef(kind+" %s is read as %q", Quote(v.Spelling()), name)
}

// DidYouMean returns ` (did you mean "x"?)` if a known name is close to name, and "" otherwise.
func DidYouMean(name string, known []string) string {
	if match := nearest(name, known); match != "" {
		return fmt.Sprintf(" (did you mean %q?)", match)
	}
	return ""
}

// hint is DidYouMean, without the search if the mistake will not be listed.
func (v Value) hint(name string, known []string) string {
	if !v.Present() || v.doc.full() {
		return ""
	}
	return DidYouMean(name, known)
}

func (v Value) hintOrChoices(name string, choices []string) string {
	if hint := v.hint(name, choices); hint != "" {
		return hint
	}
	return " (choose from " + strings.Join(choices, ", ") + ")"
}

// nearest returns the known name that is fewest edits from name, if they are few enough for a slip.
func nearest(name string, known []string) (match string) {
	const mostWork, mostEdits = 10_000_000, 3
	if len(name) > 1000 || len(known)*len(name)*len(name) > mostWork {
		return ""
	}
	name = strings.ToLower(name)
	fewest := min(mostEdits, (len(name)+2)/3) + 1
	for _, candidate := range known {
		if len(candidate) > len(name)+4*mostEdits { // 4 bytes a character at most
			continue
		}
		if edits := levenshtein.ComputeDistance(name, strings.ToLower(candidate)); edits < fewest {
			match = candidate
			fewest = edits
		}
	}
	return match
}
