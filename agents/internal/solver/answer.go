package solver

import "github.com/parley/parley/schedule"

// AnswerVersion is the version of an [Answer]'s JSON.
const AnswerVersion = 1

// Answer is a schedule, and what each player thinks of it.
type Answer struct {
	Version   int    `json:"version"`
	Problem   string `json:"problem"`
	Algorithm string `json:"algorithm"`
	Seed      uint64 `json:"seed"`
	// TimedOut reports that the time limit ended the search.
	TimedOut bool `json:"timed_out"`
	// NotAGame marks a problem with one aim and no strategies. Equilibrium then only
	// repeats Optimal, and the first player's regret is its distance from the optimum.
	NotAGame bool `json:"not_a_game,omitzero"`
	// Equilibrium is true only if every regret is proven to be 0. It means nothing more if NotAGame is set.
	Equilibrium bool `json:"equilibrium"`
	// Optimal is true only if it is proven that no answer is better.
	Optimal bool `json:"optimal"`
	// Players names the players in the order of the file.
	Players []string `json:"players"`
	Outcome
	// Regret is the most that each player could gain by changing only its own strategy.
	Regret map[string]float64 `json:"regret"`
	// RegretIsLowerBound reports that some player has too many strategies to rule them all out.
	RegretIsLowerBound bool `json:"regret_is_lower_bound"`
	// Deviations shows how each player with a regret would gain it.
	Deviations map[string]Deviation `json:"deviations"`
	// Profiles counts the game's strategy profiles, and Equilibria lists those
	// in equilibrium, best first. Both are set only for [Options.All].
	Profiles   int       `json:"profiles,omitzero"`
	Equilibria []Outcome `json:"equilibria,omitzero"`
}

// Outcome is a schedule with its costs.
type Outcome struct {
	Costs map[string]float64 `json:"costs"`
	// Sum adds up the costs.
	Sum float64 `json:"sum"`
	// Makespan is the end of the last row.
	Makespan float64 `json:"makespan"`
	Schedule []Row   `json:"schedule"`
}

// Deviation is a player's cost and its own rows after it has changed its strategy.
type Deviation struct {
	Cost     float64 `json:"cost"`
	Schedule []Row   `json:"schedule"`
}

// Row is one operation of a schedule.
type Row struct {
	schedule.Row
	// Player owns the job.
	Player string `json:"player"`
	// Resource and Due are set only for slack-due-date, where both are above 0.
	Resource float64 `json:"resource,omitzero"`
	Due      float64 `json:"due,omitzero"`
}

// Makespan returns the end of the last row.
func Makespan(rows []Row) float64 {
	var end float64
	for _, row := range rows {
		end = max(end, row.End)
	}
	return end
}

// RowsOf returns one player's rows.
func RowsOf(player string, rows []Row) []Row {
	var own []Row
	for _, row := range rows {
		if row.Player == player {
			own = append(own, row)
		}
	}
	return own
}
