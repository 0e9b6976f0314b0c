package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
)

func printAnswer(w io.Writer, answer *agents.Answer, out string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s, algorithm %s, seed %d\n%s\n", answer.Problem, answer.Algorithm, answer.Seed, answerVerdict(answer))
	fmt.Fprintf(table, "Makespan %s, sum of costs %s.\n\n", answerFigure(answer.Makespan), answerFigure(answer.Sum))
	if answer.NotAGame {
		printAgents(table, answer)
	} else {
		printPlayers(table, answer)
	}
	if answer.Profiles > 0 {
		fmt.Fprintf(table, "\nEquilibria: %d of %d strategy profiles.\n", len(answer.Equilibria), answer.Profiles)
	}
	for _, outcome := range answer.Equilibria {
		var costs, schedules []string
		for _, player := range answer.Players {
			costs = append(costs, answerFigure(outcome.Costs[player]))
			schedules = append(schedules, player+": "+describeRows(player, outcome.Schedule))
		}
		fmt.Fprintf(table, "(%s)\t%s\n", strings.Join(costs, ", "), strings.Join(schedules, "; "))
	}
	if out != "" {
		fmt.Fprintf(table, "\nThe report is %s.\n", filepath.Join(out, report.PageFile))
	}
	return table.Flush()
}

func printPlayers(table io.Writer, answer *agents.Answer) {
	fmt.Fprintln(table, "player\tcost\tregret\tschedule")
	for _, player := range answer.Players {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", player,
			answerFigure(answer.Costs[player]), answerFigure(answer.Regret[player]), describeRows(player, answer.Schedule))
		if deviation, ok := answer.Deviations[player]; ok {
			fmt.Fprintf(table, "\t\t\tit would pay %s with: %s\n", answerFigure(deviation.Cost), describeRows(player, deviation.Schedule))
		}
	}
}

// printAgents has no regrets, since the agents of what is no game have no strategies to change.
func printAgents(table io.Writer, answer *agents.Answer) {
	fmt.Fprintln(table, "agent\tcost\tschedule")
	for _, agent := range answer.Players {
		fmt.Fprintf(table, "%s\t%s\t%s\n", agent, answerFigure(answer.Costs[agent]), describeRows(agent, answer.Schedule))
		if best, ok := answer.Deviations[agent]; ok {
			fmt.Fprintf(table, "\t\tat the optimum it pays %s, with: %s\n", answerFigure(best.Cost), describeRows(agent, best.Schedule))
		}
	}
}

// answerVerdict says what is proven of an answer, and no more.
func answerVerdict(answer *agents.Answer) string {
	var verdict string
	switch {
	case answer.NotAGame && answer.Optimal:
		verdict = "This is the optimum."
	case answer.NotAGame && len(answer.Deviations) > 0:
		verdict = "This is not the optimum."
	case answer.NotAGame:
		verdict = "This is not proven to be the optimum."
	case answer.Equilibrium && answer.Optimal:
		verdict = "This is the best equilibrium: no player can gain by changing its own strategy."
	case answer.Equilibrium:
		verdict = "This is an equilibrium: no player can gain by changing its own strategy."
	case answer.Optimal:
		verdict = "The game has no equilibrium. No schedule has a smaller largest regret than this one."
	case len(answer.Deviations) > 0:
		verdict = "This is not an equilibrium."
	default:
		verdict = "This is not proven to be an equilibrium."
	}
	if answer.RegretIsLowerBound && !answer.NotAGame {
		verdict += " The regrets are lower bounds."
	}
	if answer.TimedOut {
		verdict += " The time limit ended the search."
	}
	return verdict
}

// describeRows tells where and when a player's first few operations run.
func describeRows(player string, rows []agents.Row) string {
	const most = 6
	var parts []string
	for _, row := range rows {
		if row.Player != player {
			continue
		}
		if len(parts) == most {
			return strings.Join(append(parts, "…"), ", ")
		}
		part := fmt.Sprintf("%s %s–%s", row.Machine, answerFigure(row.Start), answerFigure(row.End))
		if row.Job != player {
			part = row.Job + " on " + part
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// answerFigure rounds to four decimals, unless that would hide the number or be too long to read.
func answerFigure(number float64) string {
	if number != 0 && (number < 1e-3 || number >= 1e15) {
		return strconv.FormatFloat(number, 'g', 6, 64)
	}
	return strconv.FormatFloat(math.Round(number*1e4)/1e4, 'f', -1, 64)
}

func saveAnswer(dir, title string, answer *agents.Answer) error {
	path := filepath.Join(dir, agreement.File)
	if earlier, err := agreement.Read(path); err == nil && len(earlier.Signatures) > 0 {
		if err := atomicfile.SetAside(path); err != nil {
			return err
		}
	}
	if err := jsonfile.Write(path, answer, 0o644); err != nil {
		return err
	}
	return answerPage(title, answer).Write(dir)
}

func answerPage(title string, answer *agents.Answer) report.Answer {
	page := report.Answer{Title: title, Summary: answerVerdict(answer), Owners: map[string]string{}}
	for _, row := range answer.Schedule {
		page.Rows = append(page.Rows, row.Row)
		page.Owners[row.Job] = row.Player
	}
	page.Facts = []report.Fact{
		{Label: "Makespan", Value: answerFigure(answer.Makespan)},
		{Label: "Sum of costs", Value: answerFigure(answer.Sum)},
	}
	if answer.NotAGame {
		for _, agent := range answer.Players {
			page.Facts = append(page.Facts, report.Fact{Label: "Cost to " + agent, Value: answerFigure(answer.Costs[agent])})
		}
	} else {
		var largestRegret float64
		for _, player := range answer.Players {
			page.Players = append(page.Players, report.Player{Name: player, Cost: answer.Costs[player], Regret: answer.Regret[player]})
			largestRegret = max(largestRegret, answer.Regret[player])
		}
		page.Facts = append(page.Facts, report.Fact{Label: "Largest regret", Value: answerFigure(largestRegret)})
	}
	algorithm := report.Fact{Label: "Algorithm", Value: answer.Algorithm, Note: fmt.Sprintf("%s, seed %d", answer.Problem, answer.Seed)}
	page.Facts = append(page.Facts, algorithm)
	return page
}
