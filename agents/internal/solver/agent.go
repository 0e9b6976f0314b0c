package solver

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/input"
)

// Agent solves one kind of problem.
type Agent struct {
	// Kind is the value of the file's "problem" key.
	Kind string
	// NotAGame marks a problem that has one aim, so that its answers are optimal or not, but never equilibria.
	NotAGame bool
	// Baselines are the algorithms that the paper compares its own with.
	Baselines []string
	// Read records what is wrong with a file in the file's document. Its result
	// is of use only if nothing is.
	Read func(file input.Value) Problem
	// Draw returns a random problem's file, from the line after "problem".
	Draw func(size Size, rng *rand.Rand) []byte
	// Usual is the size of the paper's main example. The others bound what Draw accepts.
	Usual, Smallest, Largest Size
}

// Size is how large a problem to draw. A field left 0 takes the value in the paper's main example.
type Size struct{ Jobs, Machines int }

// Fields reads the top of a problem file, which may have these keys beside the common ones.
func Fields(file input.Value, keys ...string) input.Fields {
	return file.Fields(append(keys, "problem", "version")...)
}

// Within reports whether a count is within its limit, and records a mistake at v if not.
func Within(v input.Value, count, limit int, things string) bool {
	if count > limit {
		v.Errorf("%d %s are past the limit of %d", count, things, limit)
	}
	return count <= limit
}

// List returns the items of a list that must have from one to limit of them.
func List(v input.Value, limit int, things string) []input.Value {
	if items := v.NonEmptyList(); Within(v, len(items), limit, things) {
		return items
	}
	return nil
}

// JobsOf returns the entries of an agent's mapping from job names to their figures.
func JobsOf(agent input.Fields, limit int) []input.Pair {
	jobs := agent.Need("jobs")
	pairs := jobs.Pairs()
	if len(pairs) == 0 {
		jobs.Errorf("an agent needs at least one job")
	}
	if !Within(jobs, len(pairs), limit, "jobs") {
		return nil
	}
	return pairs
}
