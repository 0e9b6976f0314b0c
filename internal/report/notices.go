package report

import (
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/schedule"
)

func (o outcome) notices() []page.Notice {
	notices := []page.Notice{o.audience()}
	if absent := o.Result.Absent; len(absent) > 0 {
		notices = append(notices, page.Notice{
			Tone:  page.Bad,
			Label: o.either("Not everyone signed.", "Not everyone will sign."),
			Text:  list(absent) + " fell silent or declined, and " + o.either("the others agreed on this schedule.", "the shop goes on with the others."),
		})
	}
	if o.Result.ClosedEarly {
		notices = append(notices, page.Notice{Tone: page.Bad, Label: "Closed early.", Text: "A time limit or an interrupt cut the search short. A full one may find a better schedule."})
	}
	return notices
}

// audience tells the reader whose secrets they would pass on with the page.
func (o outcome) audience() page.Notice {
	share := o.either(" To share the schedule alone, send "+TableFile+" or "+ChartFile+".", "")
	switch o.Reader {
	case "":
		return page.Notice{Label: "Shows everything.", Text: "This page holds every party's objective, cost and due dates, and " + WorkbookFile + " the due dates." + share}
	case schedule.ShopParty:
		holds := "the shop's own cost"
		if o.Decision != nil {
			holds += " and every party's ranks"
		}
		return page.Notice{Label: "Private to the job shop.", Text: "This page holds " + holds + ", but no consumer's cost or due date." + share}
	}
	holder := o.either("This page and "+WorkbookFile+" hold", "This page holds")
	return page.Notice{Label: "Private to " + o.Reader + ".", Text: holder + " your own secrets, and nobody else's." + share}
}
