package gantt

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/schedule"
)

func TestEveryConsumerLooksDifferent(t *testing.T) {
	looks, trims := map[paint]bool{}, map[trim]bool{}
	for g, p := range paints(make([]string, schedule.MaxConsumers), true) {
		if looks[p] || g < 29 && trims[p.Trim] {
			t.Errorf("consumer %d looks like an earlier one", g)
		}
		if p.Trim.Style > 0 && !strings.Contains(drawingStyle, fmt.Sprintf(".trim.t%d ", p.Trim.Style)) {
			t.Errorf("trim %d has no style", p.Trim.Style)
		}
		looks[p], trims[p.Trim] = true, true
	}
}

func TestOperationsThatRunTogetherGetLanesOfTheirOwn(t *testing.T) {
	chart := Chart{Groups: []string{"a"}, Jobs: []Job{{Name: "j"}}, Machines: []Machine{{Name: "vehicle"}}}
	for _, i := range []Interval{{Start: 3, End: 5}, {End: 3}, {End: 4}, {Start: 1, End: 1}} {
		chart.Operations = append(chart.Operations, Operation{Interval: i})
	}
	var got [][]int
	d := newDrawing(chart)
	for _, l := range d.on(d.Axis()).byMachine().Bands[0].Lanes {
		var operations []int
		for _, b := range l.Bars {
			operations = append(operations, b.Tip)
		}
		got = append(got, operations)
	}
	if want := "[[1 0 3] [2]]"; fmt.Sprint(got) != want {
		t.Errorf("got lanes %v, want %s", got, want)
	}
}

func TestAFarDueDateDoesNotSquashTheChart(t *testing.T) {
	chart := Chart{
		Groups: []string{"a"}, Machines: []Machine{{Name: "m"}},
		Jobs:       []Job{{Due: &Due{At: 110}}, {Due: &Due{At: 1e6}}, {Due: &Due{At: -50, Complete: 100, Late: true}}},
		Operations: []Operation{{Job: 0, Interval: Interval{Start: 0, End: 10}}, {Job: 1, Interval: Interval{Start: 10, End: 50}}, {Job: 2, Interval: Interval{Start: 50, End: 100}}},
	}
	d := newDrawing(chart)
	c := d.on(d.Axis())
	near := c.pin(chart.Jobs[0])
	far := c.pin(chart.Jobs[1])
	past := c.pin(chart.Jobs[2])
	if c.span.End > 112 || !near.InSight || far.InSight || past.InSight || !past.Late || past.X != 0 {
		t.Errorf("span %v, with due dates %+v, %+v and %+v", c.span, near, far, past)
	}
}

func TestShortenedTextFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.String().Draw(t, "text")
		if short := shorten(text, 40); textWidth(short) > 40 || textWidth(text) <= 40 && short != text {
			t.Fatalf("got %q", short)
		}
	})
}

func TestAVeryShortOperationIsOutlined(t *testing.T) {
	svg, err := Chart{
		Groups: []string{"a"}, Machines: []Machine{{Name: "m"}}, Jobs: []Job{{Name: "j"}},
		Operations: []Operation{{Interval: Interval{Start: 0, End: 1}}, {Interval: Interval{Start: 5000, End: 10000}}},
	}.SVG()
	if outlined := strings.Count(string(svg), `stroke="`+colours[0]); err != nil || outlined != 1 {
		t.Errorf("%d of the two bars are outlined, with error %v", outlined, err)
	}
}
