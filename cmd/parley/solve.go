package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/internal/input"
)

type solveFlags struct {
	kit, out string
	json     bool
	options  agents.Options
}

func newSolve() *cobra.Command {
	f := solveFlags{options: agents.Options{TimeLimit: time.Minute}}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Send a problem to its solver agent",
		Long: `Send a problem file to its solver agent, which sees all of it, and print the answer.
Without --kit, a broker and a solver are started for this one problem.`,
		Example: `  parley generate --example parallel-machines --out problem.yaml
  parley solve problem.yaml --out answer
  parley solve problem.yaml --algorithm paper --kit kits/jobshop`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.kit, "kit", "", "use the running solvers, with the kit in this `folder`")
	flags.StringVar(&f.options.Algorithm, "algorithm", "default", "default, paper, or one of the problem's baselines: fcfs, spt, lpt, sa, pso")
	flags.Uint64Var(&f.options.Seed, "seed", 1, "seed of every random choice")
	flags.Var((*timeLimit)(&f.options.TimeLimit), "time-limit", "stop searching after this long, such as 500ms or 2m; a plain number is seconds")
	flags.BoolVar(&f.options.All, "all", false, "list every equilibrium of a small game")
	flags.BoolVar(&f.json, "json", false, "print the answer as JSON")
	flags.StringVar(&f.out, "out", "", "`folder` for result.json, report.html, schedule.xlsx, schedule.csv and gantt.svg")
	addBrokerURLFlag(cmd)
	return cmd
}

// timeLimit is the value of --time-limit.
type timeLimit time.Duration

func (l *timeLimit) String() string { return time.Duration(*l).String() }
func (*timeLimit) Type() string     { return "duration" }

func (l *timeLimit) Set(text string) error {
	for _, unit := range []string{"", "s"} {
		if limit, err := time.ParseDuration(text + unit); err == nil && limit > 0 {
			*l = timeLimit(limit)
			return nil
		}
	}
	return errors.New("give a time above 0, such as 500ms or 2m")
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	file, err := input.ReadFile(path)
	if err != nil {
		return err
	}
	problem, err := agents.Parse(path, file)
	if err != nil {
		return err
	}
	// A folder that cannot be made should not cost a long search.
	if f.out != "" {
		if err := os.MkdirAll(f.out, 0o755); err != nil {
			return input.PathError(f.out, err)
		}
	}
	answer, err := f.ask(cmd, problem)
	if errors.Is(err, agents.ErrInfeasible) || errors.Is(err, agents.ErrUnavailable) || err != nil && cmd.Context().Err() != nil {
		return failure{err}
	}
	if err != nil {
		return err
	}
	if f.out != "" {
		if err := saveAnswer(f.out, filepath.Base(path), answer); err != nil {
			return err
		}
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), answer)
	}
	return printAnswer(cmd.OutOrStdout(), answer, f.out)
}

func (f *solveFlags) ask(cmd *cobra.Command, problem *agents.Problem) (*agents.Answer, error) {
	if f.kit == "" {
		if cmd.Flags().Changed("broker-url") {
			return nil, errors.New("--broker-url needs --kit")
		}
		return askOwnSolver(cmd.Context(), problem, f.options)
	}
	kit, err := openKit(cmd, f.kit)
	if err != nil {
		return nil, err
	}
	return redialFor(cmd.Context(), func() (*agents.Answer, error) { return problem.Ask(cmd.Context(), kit, f.options) })
}

// askOwnSolver starts a broker in this process and a solver in another, with kits that last as long.
func askOwnSolver(ctx context.Context, problem *agents.Problem, options agents.Options) (*agents.Answer, error) {
	group, err := launch.NewGroup()
	if err != nil {
		return nil, err
	}
	defer group.Close()
	solver := broker.Member{Room: broker.DefaultRoom, Role: broker.Solver, Name: "solver"}
	client := broker.Member{Room: broker.DefaultRoom, Role: broker.Client, Name: "you"}
	if _, err := broker.Issue(broker.Order{Dir: group.Dir, URLs: []string{launch.Loopback}, Members: []broker.Member{solver, client}}); err != nil {
		return nil, err
	}
	server, err := broker.Start(context.WithoutCancel(ctx), filepath.Join(group.Dir, "broker"), "")
	if err != nil {
		return nil, err
	}
	defer server.Close()
	child, err := group.Start(launch.Command{Name: "the solver", Args: []string{
		"solver", filepath.Join(group.Dir, solver.Folder()), "--broker-url", server.URL(), "--log-level", "error",
	}})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() { cancel(errors.Join(agents.ErrUnavailable, child.Wait())) }()

	kit, err := broker.OpenKit(filepath.Join(group.Dir, client.Folder()))
	if err != nil {
		return nil, err
	}
	kit.URLs = []string{server.URL()}
	return problem.Ask(ctx, kit, options)
}
