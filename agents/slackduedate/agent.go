// Package slackduedate solves the problem of "Two-Agent Slack Due-Date
// Assignment Scheduling with Resource Allocations and Deteriorating Jobs"
// (Mathematics, 2023).
//
// The agents' jobs run on one machine as two blocks. The aim is the first
// agent's least cost, with the second's within a limit. The model is rebuilt
// from the paper's prose, and docs/solvers.md states it in full.
package slackduedate

import "github.com/parley/parley/agents/internal/solver"

// maxJobs is the limit for each agent.
const maxJobs = 1000

// Agent returns the solver, for package agents to serve.
func Agent() solver.Agent {
	return solver.Agent{
		Kind: "slack-due-date", Read: read, Draw: draw,
		NotAGame: true,
		Usual:    solver.Size{Jobs: 5, Machines: 1},
		Smallest: solver.Size{Jobs: 2, Machines: 1},
		Largest:  solver.Size{Jobs: maxJobs, Machines: 1},
	}
}
