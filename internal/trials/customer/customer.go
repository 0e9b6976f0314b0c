// Package customer simulates consumers that do not answer truthfully.
package customer

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
)

// Kind is a way to behave.
type Kind string

// The kinds. docs/experiments.md says what each does with its strength.
const (
	Truthful     Kind = "truthful"
	Noisy        Kind = "noisy"
	Random       Kind = "random"
	Exaggerating Kind = "exaggerating"
	Vetoing      Kind = "vetoing"
	Demanding    Kind = "demanding"
	Colluding    Kind = "colluding"
	Dropping     Kind = "dropping"
)

// strengths has each kind's usual strength and its range; all 0 if it takes none.
var strengths = map[Kind]struct{ usual, least, most float64 }{
	Truthful:     {},
	Noisy:        {0.1, 0, 100},
	Random:       {},
	Exaggerating: {4, 0, 100},
	Vetoing:      {0.5, 0, 1},
	Demanding:    {0.1, 0, 1},
	Colluding:    {0.5, 0, 1},
	Dropping:     {5000, 0, math.MaxInt32},
}

// Behaviour is a kind and how strongly it is followed. As text it is "noisy" or "noisy:0.3".
type Behaviour struct {
	Kind     Kind
	Strength float64
}

// Parse reads a behaviour.
func Parse(text string) (Behaviour, error) {
	name, number, given := strings.Cut(text, ":")
	strength, known := strengths[Kind(name)]
	if !known {
		return Behaviour{}, fmt.Errorf("a customer is one of %q, not %s", slices.Sorted(maps.Keys(strengths)), input.Quote(name))
	}
	if !given {
		return Behaviour{Kind(name), strength.usual}, nil
	}
	if strength.most == 0 {
		return Behaviour{}, fmt.Errorf("a %s customer takes no strength", name)
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !(strength.least <= value && value <= strength.most) {
		return Behaviour{}, fmt.Errorf("the strength of %s is a number from %.0f to %.0f, not %s", name, strength.least, strength.most, input.Quote(number))
	}
	return Behaviour{Kind(name), value}, nil
}

func (b Behaviour) String() string {
	if b.Strength == strengths[b.Kind].usual {
		return string(b.Kind)
	}
	return string(b.Kind) + ":" + strconv.FormatFloat(b.Strength, 'f', -1, 64)
}

// MarshalText always spells the strength out, so that stored runs outlive a change of the usual one.
func (b Behaviour) MarshalText() ([]byte, error) {
	if strengths[b.Kind].most == 0 {
		return []byte(b.Kind), nil
	}
	return fmt.Appendf(nil, "%s:%v", b.Kind, b.Strength), nil
}

// UnmarshalText is [Parse].
func (b *Behaviour) UnmarshalText(text []byte) (err error) {
	*b, err = Parse(string(text))
	return err
}

// NeedsCompany reports whether the behaviour makes no sense for a shop's only consumer.
func (b Behaviour) NeedsCompany() bool { return b.Kind == Colluding || b.Kind == Dropping }

// Culprits returns which of so many consumers behave in this way: one, or a
// colluding pair. They take turns from seed to seed.
func (b Behaviour) Culprits(consumers int, seed uint64) []int {
	first := int((seed - 1) % uint64(consumers))
	switch b.Kind {
	case Truthful:
		return nil
	case Colluding:
		return []int{first, (first + 1) % consumers}
	}
	return []int{first}
}
