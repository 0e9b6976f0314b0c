package weeks

import (
	"fmt"
	"strconv"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trade"
)

var policyMeanings = map[trade.Policy]string{
	trade.Parley: "Renegotiates from the agreement in force. The shop wants its work done soon.",
	trade.EDD:    "Earliest due date, knowing every customer's dates and weights.",
	trade.FIFO:   "First come, first served.",
	trade.Afresh: "As parley, but without regard to the agreement.",
	trade.Margin: "As parley, but each customer states its due dates one working day early.",
	trade.Lean:   "As parley, but the shop wants little work in progress.",
}

func (r *Report) page() page.Page {
	p := page.Page{
		Kind:    "Experiment",
		Title:   scale.Count(r.Weeks, "week") + " of simulated trade",
		Lead:    "Every policy meets the same orders, breakdowns and overruns, and plans again each morning. The figures are of what really happened.",
		Notices: r.notices(),
		Facts:   r.facts(),
	}
	add := func(id, title, text string, blocks ...page.Block) {
		p.Sections = append(p.Sections, page.Section{ID: id, Title: title, Text: text, Blocks: blocks})
	}
	for i, load := range r.Loads {
		asked := fmt.Sprintf("Before any mishap, the orders ask for %s%% of the busiest machines' hours.", scale.Number(percent*load))
		add(fmt.Sprint("load-", i+1), fmt.Sprint("Load ", load), asked, r.overallCharts(load), r.overview(load))
		add(fmt.Sprint("customers-", i+1), fmt.Sprint("Customers at ", load), "Each is named after its objective.", r.customerCharts(load), r.customers(load))
		if len(r.Policies) > 1 {
			add(fmt.Sprint("differences-", i+1), fmt.Sprint("Differences at ", load),
				fmt.Sprintf("Where the whole confidence interval agrees, %s is called better or worse.", r.Policies[0]),
				r.differences(load, "figures", overall()), r.differences(load, "cost to each customer", costs()))
		}
	}
	add("words", "Words", "", r.words())
	return p
}

func (r *Report) notices() (notices []page.Notice) {
	if r.Effort != 1 {
		notices = append(notices, page.Notice{Label: "Effort " + summary.Figure(r.Effort) + ".", Text: "Every negotiation ran this multiple of its usual rounds."})
	}
	if r.Mishaps != 1 {
		notices = append(notices, page.Notice{Label: "Mishaps " + summary.Figure(r.Mishaps) + ".", Text: "Breakdowns and overruns came at this multiple of their usual rate."})
	}
	return notices
}

func (r *Report) facts() []page.Fact {
	facts := []page.Fact{
		{Label: "Seeds", Value: strconv.Itoa(r.Seeds)},
		{Label: "Warm-up", Value: scale.Count(trade.WarmUpWeeks, "week"), Note: "not measured"},
	}
	for _, load := range r.Loads {
		orders := estimate(r.values(load, r.Policies[0], func(result *trade.Result) float64 { return float64(len(result.Orders)) }))
		facts = append(facts, page.Fact{Label: fmt.Sprint("Orders at load ", load), Value: fmt.Sprintf("%.0f", orders.Mean), Note: "in the mean run"})
	}
	return facts
}

func (r *Report) words() page.Table {
	table := page.Table{Columns: []page.Column{{Title: "Word"}, {Title: "Meaning"}}}
	add := func(word, meaning string) {
		table.Rows = append(table.Rows, []page.Cell{{Text: word}, {Text: meaning}})
	}
	for _, policy := range r.Policies {
		add(string(policy), policyMeanings[policy])
	}
	add("Days late", "The mean over all orders, by the calendar. One that is on time counts as 0.")
	add("Days to clear", "From the end of the last week until the last order is complete: the shop's cost if it wants its work done soon.")
	add("Days in shop", "From a job's start to its completion: the shop's cost if it wants little work in progress.")
	add("Moved", "The waiting operations that a morning's plan gives another machine or another predecessor.")
	add("Redated", "The open orders that a morning's plan completes on another day than the last plan did.")
	add("Own cost", "By the customer's objective, in days times weights. For late-jobs it is the weights of the late orders.")
	return table
}
