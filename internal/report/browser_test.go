package report_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/testing/viewers"
)

func TestInBrowser(t *testing.T) {
	browser := viewers.StartBrowser(t)
	small, large := write(t, smallOrder()), write(t, negotiation(shoptest.Classic(50, 20, 16, 1)))
	for _, c := range []struct {
		name string
		dir  folder
		use  func(tab)
	}{
		{"tooltips", small, readTooltips},
		{"keyboard", small, useKeyboard},
		{"themes", write(t, negotiation(workshop())), changeTheme},
		{"filter", large, filterByConsumer},
		{"zoom", large, zoomInAndOut},
		{"consumer", write(t, readBy(smallOrder(), "borg")), findOwnJobs},
		{"folding", write(t, works(t)), unfoldClosedHours},
		{"lateness on a phone", large, findLateJobsOnAPhone},
		{"awkward names", write(t, negotiation(awkwardShop())), readAwkwardNames},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := open(browser, t, c.dir)
			p.scrollTo("#schedule")
			c.use(p)
		})
	}
}

func want[T comparable](t rapid.TB, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func (p tab) wantTooltip(start string) {
	p.Helper()
	if got := p.tooltip(); !strings.HasPrefix(got, start) || start == "" && got != "" {
		p.Errorf("the tooltip is %q, want %q", got, start)
	}
}

func readTooltips(p tab) {
	p.hover(`[data-tip="1"]`)
	p.wantTooltip("blade, operation 2 of 2|consumer|acme|machine|mill|start|Mon 4 Jan 2027, 10:30|end|Mon 4 Jan 2027, 14:30|" +
		"duration|4 h|job due|Mon 4 Jan 2027, 13:15|job is|1 h 15 min late")
	p.hover(".view .instant")
	p.wantTooltip("shaft, operation 2 of 2|consumer|borg|machine|mill|start|Mon 4 Jan 2027, 13:00|end|Mon 4 Jan 2027, 13:00|duration|0 min")
	p.hover(".view .down")
	p.wantTooltip("saw is down|start|Mon 4 Jan 2027, 11:00|end|Mon 4 Jan 2027, 12:00|duration|1 h")
	p.hover("#schedule h2")
	p.wantTooltip("")

	if first, second := p.box(`[data-tip="0"]`), p.box(`[data-tip="1"]`); math.Abs(second.Width/first.Width-4/2.5) > 0.01 {
		p.Errorf("bars of 2.5 and 4 hours are %v and %v wide", first.Width, second.Width)
	}
	noon := each[float64](p, ".tick", "e.textContent == 'Mon 12:00' ? e.previousSibling.getBoundingClientRect().x : 0")
	if bar := p.box(`[data-tip="2"]`); math.Abs(slices.Max(noon)-bar.X) > 1.5 {
		p.Errorf("noon is marked at %v, but the bar that starts then is at %v", slices.Max(noon), bar.X)
	}
}

func useKeyboard(p tab) {
	p.do(chromedp.Focus(".filter button:last-child"))
	p.press(kb.Tab + kb.ArrowRight)
	p.wantTooltip("blade, operation 1 of 2")
	p.press(kb.ArrowRight)
	p.wantTooltip("saw is down")
	p.press(kb.End + kb.ArrowDown)
	p.wantTooltip("shaft, operation 2 of 2")
	want(p, "traced operations", each[string](p, ".traced", "e.dataset.tip"), "2", "3")
	p.press("++-")
	want(p, "zoom", p.texts(".zoom-fit"), "2×")
	p.wantTooltip("shaft, operation 2 of 2")
	p.press(kb.Escape)
	p.wantTooltip("")
}

func changeTheme(p tab) {
	ink := func() []string { return each[string](p, "h1", "getComputedStyle(e).color") }
	light := ink()
	p.emulate("screen", "dark")
	if slices.Equal(ink(), light) {
		p.Error("dark mode changes nothing")
	}
	p.emulate("print", "dark")
	want(p, "ink on paper", ink(), light...)
	want(p, "views on paper", p.texts(".view thead th"), "By machine", "By job")
	want(p, "controls on paper", p.texts(".toolbar"))
}

func filterByConsumer(p tab) {
	const faint = "rgb(238, 240, 242)"
	coloured := func() []int {
		return []int{len(slices.DeleteFunc(each[string](p, ".bar", "getComputedStyle(e).fill"), func(fill string) bool { return fill == faint }))}
	}
	want(p, "bars at first", coloured(), 1000)
	p.click(`.filter [value="1"]`)
	want(p, "bars of c1", coloured(), 80)
	p.click(`.filter [value="5"]`)
	want(p, "bars of c1 and c5", coloured(), 140)
	p.click(`button[data-by="job"]`)
	want(p, "jobs of c1 and c5, the late ones first", p.texts(".view tbody th div"), "j21", "j17", "j37", "j1", "j33", "j49", "j5")
	p.click(".everyone")
	want(p, "bars at last", coloured(), 1000)
}

func zoomInAndOut(p tab) {
	const bar = `[data-tip="10"]`
	p.click(bar)
	before, labels := p.box(bar), len(p.texts(".label"))
	for range 3 {
		p.click(".zoom-in")
	}
	after := p.box(bar)
	x0, _ := before.centre()
	if x1, _ := after.centre(); math.Abs(after.Width/before.Width-8) > 0.1 || math.Abs(x1-x0) > 3 {
		p.Errorf("zooming 8 times on a bar took it from %+v to %+v", before, after)
	}
	if now := len(p.texts(".label")); now < labels+500 {
		p.Errorf("zooming took the number of labels from %d to %d", labels, now)
	}
	if slices.Contains(each[bool](p, ".label", "e.getBBox().width > e.previousSibling.getBBox().width"), true) {
		p.Error("a label is wider than its bar")
	}
	p.click(".zoom-fit")
	want(p, "the bar after zooming out", []box{p.box(bar)}, before)

	p.do(chromedp.Focus(".view"))
	p.press(kb.Escape)
	zero := p.box(".ticks.shown line").X
	p.press("+++")
	want(p, "the first tick after zooming from the start", []string{p.texts(".tick")[0], fmt.Sprint(p.box(".ticks.shown line").X)}, "0", fmt.Sprint(zero))
}

func findOwnJobs(p tab) {
	want(p, "rows", p.texts(".view tbody th div"), "shaft", "blade")
	want(p, "due dates", each[string](p, ".view .due", "e.getAttribute('class')"), "due")
	want(p, "table", p.texts("#jobs tbody tr > *"), "shaft", "1 h 45 min to spare", "Mon 4 Jan 2027, 13:00", "Mon 4 Jan 2027, 14:45", "1")
}

func unfoldClosedHours(p tab) {
	n := works(p)
	op, _ := n.Shop.OperationsOf(jobNamed(n, "00123"))
	// The first operation lasts 26 hours, of which 9 are folded: those after the sleeve has left the coater. The second lasts 5.
	ratio := func() float64 {
		first := fmt.Sprintf(`.view.shown [data-tip="%d"]`, op)
		second := fmt.Sprintf(`.view.shown [data-tip="%d"]`, op+1)
		return p.box(first).Width / p.box(second).Width
	}
	if folded := ratio(); math.Abs(folded-17.0/5) > 0.05 {
		p.Errorf("with the night folded, the first bar is %v times the second", folded)
	}
	want(p, "pauses, on the lathe and the setter", []int{len(p.texts(".view .pause"))}, 2)
	want(p, "changeovers, before and after a night", []int{len(p.texts(".view .changeover"))}, 2)
	p.click(".fold")
	if clock := ratio(); math.Abs(clock-26.0/5) > 0.01 {
		p.Errorf("by the clock, the first bar is %v times the second", clock)
	}
	p.hover(".view.shown .changeover")
	p.wantTooltip("Changeover for =1+1|from|white|to|black|start|Tue 5 Jan 2027, 15:00|work|2 h")
}

func findLateJobsOnAPhone(p tab) {
	const width, height = 390, 844
	p.do(chromedp.EmulateViewport(width, height))
	p.scrollTo("#schedule")
	p.click(`button[data-by="job"]`)
	p.scrollTo("html")
	late := len(p.texts("#jobs td.bad"))
	if verdict := p.texts(".verdict")[0]; late < 10 || verdict != fmt.Sprintf("%d of the 50 jobs are late", late) {
		p.Errorf("the table has %d late jobs, and the headline says %q", late, verdict)
	}
	if headline := p.box(".headline"); headline.Y+headline.Height > height {
		p.Errorf("the headline runs past the first screen: %+v", headline)
	}
	if right := slices.Max(each[float64](p, ".headline b, #jobs td.bad", "e.getBoundingClientRect().right")); right > width {
		p.Errorf("a delay is out of sight, at %v pixels", right)
	}
	want(p, "width of the page", each[int](p, "html", "e.scrollWidth"), width)
	chart := p.box(".view.shown")
	rows := each[float64](p, ".view th .bad", "e.getBoundingClientRect().bottom")
	if len(rows) != late || slices.Max(rows) > chart.Y+chart.Height {
		p.Errorf("the chart %+v hides some of its late jobs, which end at %v", chart, rows)
	}
}

func readAwkwardNames(p tab) {
	want(p, "machines", p.texts(".view tbody th div"), awkwardNames...)
	want(p, "consumers", p.texts(".filter span"), awkwardShop().Consumers...)
	want(p, "scripts and images", each[int](p, "html", "e.querySelectorAll('script, img').length"), 2)
	for j, name := range awkwardNames {
		p.hover(fmt.Sprintf(`[data-job="%d"]`, j))
		p.wantTooltip(name + ", operation ")
	}
}

// BenchmarkBrowser times what a reader waits for, at the limit of 50,000 operations.
func BenchmarkBrowser(b *testing.B) {
	browser := viewers.StartBrowser(b)
	for _, jobs := range []int{50, 2500} {
		dir := write(b, negotiation(shoptest.Classic(jobs, 20, min(jobs, 256), 1)))
		run := func(name string, use func(tab)) {
			b.Run(fmt.Sprintf("%d operations/%s", 20*jobs, name), func(b *testing.B) {
				p := open(browser, b, dir)
				for b.Loop() {
					use(p)
				}
			})
		}
		run("open", func(p tab) { open(browser, p.TB, dir) })
		run("filter", func(p tab) { p.click(`.filter [value="1"]`) })
		run("zoom in and out", func(p tab) { p.click(".zoom-in"); p.click(".zoom-out") })
		run("tooltip", func(p tab) { p.hover(`[data-tip="0"]`) })
	}
}
