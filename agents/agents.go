// Package agents holds the specialised solver agents, and the NATS service
// that offers them.
//
// [Parse] checks a problem file. [Problem.Solve] solves it in this process,
// and [Problem.Ask] has it solved by any process that runs [Serve]. Either way
// the solver sees the whole file: unlike a negotiation, these are problems of
// complete information.
package agents

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/parley/parley/agents/internal/solver"
	"github.com/parley/parley/agents/networkedjobs"
	"github.com/parley/parley/agents/parallelmachines"
	"github.com/parley/parley/agents/productiontransport"
	"github.com/parley/parley/agents/slackduedate"
	"github.com/parley/parley/internal/input"
)

type (
	// Options say how to solve a problem. The zero value runs the default algorithm.
	Options = solver.Options
	// Answer is a schedule with each player's cost and regret. Its JSON is result.json.
	Answer = solver.Answer
	// Outcome is a schedule with its costs.
	Outcome = solver.Outcome
	// Deviation is how a player would gain its regret.
	Deviation = solver.Deviation
	// Row is one operation of a schedule.
	Row = solver.Row
	// Size is how large a problem to draw.
	Size = solver.Size
)

// Errors that others wrap. Any other error means that the file, the options or the kit is at fault.
var (
	// ErrInfeasible means that a sound problem has no answer.
	ErrInfeasible = solver.ErrInfeasible
	// ErrUnavailable means that no solver could be reached, or none stayed to the end.
	ErrUnavailable = errors.New("no solver answers")
)

const (
	fileVersion      = 1
	defaultTimeLimit = time.Minute
	maxTimeLimit     = time.Hour
)

var registry = []solver.Agent{parallelmachines.Agent(), networkedjobs.Agent(), productiontransport.Agent(), slackduedate.Agent()}

// Kinds returns the values that a file's "problem" key can have.
func Kinds() []string {
	kinds := make([]string, len(registry))
	for i, agent := range registry {
		kinds[i] = agent.Kind
	}
	return kinds
}

// Problem is a problem file that has been checked. It is not safe for concurrent use.
type Problem struct {
	name  string
	file  []byte
	agent solver.Agent
	model solver.Problem
}

// Parse checks the content of a problem file, which it keeps. Errors call the file name.
func Parse(name string, file []byte) (*Problem, error) {
	doc, err := input.ParseYAML(name, file)
	if err != nil {
		return nil, err
	}
	if err := doc.CheckVersion(fileVersion); err != nil {
		return nil, err
	}
	kind := doc.Root().Lookup("problem")
	if !kind.Present() {
		doc.Root().Errorf(`the file needs the key "problem" (choose from %s)`, strings.Join(Kinds(), ", "))
	}
	i := slices.Index(Kinds(), input.OneOf(kind, Kinds()...))
	if i < 0 {
		return nil, doc.Err()
	}
	model := registry[i].Read(doc.Root())
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &Problem{name: name, file: file, agent: registry[i], model: model}, nil
}

// Algorithms returns "default", "paper", and the baselines of this kind of problem.
func (p *Problem) Algorithms() []string {
	return append([]string{solver.Default, solver.Paper}, p.agent.Baselines...)
}

// complete checks options and fills in their defaults.
func (p *Problem) complete(options Options) (Options, error) {
	options.Algorithm = cmp.Or(options.Algorithm, solver.Default)
	options.TimeLimit = cmp.Or(options.TimeLimit, defaultTimeLimit)
	if !slices.Contains(p.Algorithms(), options.Algorithm) {
		return options, fmt.Errorf("%s has no algorithm %s (choose from %s)",
			p.agent.Kind, input.Quote(options.Algorithm), strings.Join(p.Algorithms(), ", "))
	}
	if options.TimeLimit < 0 || options.TimeLimit > maxTimeLimit {
		return options, fmt.Errorf("a time limit must be above 0 and at most an hour, not %v", options.TimeLimit)
	}
	return options, nil
}

// Solve solves the problem in this process. If ctx ends first, there is no answer.
func (p *Problem) Solve(ctx context.Context, options Options) (*Answer, error) {
	answer, err := p.solve(ctx, options)
	return answer, p.named(err)
}

func (p *Problem) solve(ctx context.Context, options Options) (*Answer, error) {
	options, err := p.complete(options)
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, options.TimeLimit)
	defer cancel()
	answer, err := p.model.Solve(limited, options)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	answer.Version = solver.AnswerVersion
	answer.Problem = p.agent.Kind
	answer.NotAGame = p.agent.NotAGame
	answer.Algorithm = options.Algorithm
	answer.Seed = options.Seed
	return &answer, nil
}

func (p *Problem) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", p.name, err)
}
