package report_test

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/parley/parley/internal/report"
)

// tab is a page in the browser. Any error in using it ends the test.
type tab struct {
	testing.TB
	ctx context.Context
}

func open(ctx context.Context, t testing.TB, dir folder) tab {
	t.Helper()
	p := tab{t, ctx}
	p.emulate("screen", "light")
	p.do(chromedp.EmulateViewport(1360, 1000), chromedp.Navigate(fileURL(filepath.Join(string(dir), report.PageFile))))
	return p
}

// do takes some steps, and waits until the browser has painted their effect.
func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	const paint = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
	if err := chromedp.Do(p.ctx, append(steps, chromedp.Evaluate[chromedp.Void](paint, chromedp.EvalAwaitPromise))...); err != nil {
		p.Fatal(err)
	}
}

func (p tab) emulate(media, scheme string) {
	p.Helper()
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media, Features: features}); err != nil {
		p.Fatal(err)
	}
}

// each maps the displayed elements that match a selector through a JavaScript expression of e.
func each[T any](p tab, selector, expression string) []T {
	p.Helper()
	const displayed = "e => { for (; e; e = e.parentElement) if (getComputedStyle(e).display == 'none') return false; return true }"
	script := fmt.Sprintf("[...document.querySelectorAll(%q)].filter(%s).map(e => %s)", selector, displayed, expression)
	values, err := chromedp.Run(p.ctx, chromedp.Evaluate[[]T](script))
	if err != nil {
		p.Fatal(err)
	}
	return values
}

func (p tab) texts(selector string) []string { return each[string](p, selector, "e.textContent") }

func (p tab) tooltip() string { return strings.Join(p.texts(".tooltip :is(b, dt, dd)"), "|") }

type box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

func (b box) centre() (x, y float64) { return b.X + b.Width/2, b.Y + b.Height/2 }

func (p tab) box(selector string) box {
	p.Helper()
	first, err := chromedp.Run(p.ctx, chromedp.Evaluate[box](fmt.Sprintf("document.querySelector(%q).getBoundingClientRect().toJSON()", selector)))
	if err != nil {
		p.Fatalf("%s: %v", selector, err)
	}
	return first
}

func (p tab) scrollTo(selector string) {
	p.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("document.querySelector(%q).scrollIntoView()", selector)))
}

func (p tab) click(selector string) {
	p.Helper()
	p.do(chromedp.MouseClickXY(p.box(selector).centre()))
}

func (p tab) hover(selector string) {
	p.Helper()
	x, y := p.box(selector).centre()
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
}

func (p tab) press(keys string) { p.do(chromedp.KeyEvent(keys)) }
