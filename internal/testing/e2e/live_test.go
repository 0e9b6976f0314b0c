package e2e

import (
	"context"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/testing/viewers"
)

var pictures = flag.String("pictures", "", "a folder for pictures of the live page and the proposal")

// livePage returns the secret address that a process prints.
func (p *process) livePage() *url.URL {
	p.t.Helper()
	p.logs("The live page")
	return value(url.Parse(regexp.MustCompile(`http://\S+`).FindString(p.stderr.String())))
}

// window is a browser that has one page open. Any error in using it ends the test.
type window struct {
	testing.TB
	ctx context.Context
}

func openWindow(t testing.TB, address string) window {
	w := window{t, viewers.StartBrowser(t)}
	w.do(chromedp.Navigate(address))
	return w
}

func (w window) do(steps ...chromedp.Action[chromedp.Void]) {
	w.Helper()
	must(w, chromedp.Do(w.ctx, steps...))
}

func (w window) evaluate(script string) string {
	w.Helper()
	text, err := chromedp.Run(w.ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
	must(w, err)
	return text
}

func (w window) text(selector string) string {
	w.Helper()
	return strings.Join(strings.Fields(w.evaluate(fmt.Sprintf("document.querySelector(%q)?.innerText ?? ''", selector))), " ")
}

func (w window) shows(selector, text string) {
	w.Helper()
	if !eventually(w, func() bool { return strings.Contains(w.text(selector), text) }) {
		w.Fatalf("%s does not show %q, but %q", selector, text, w.text(selector))
	}
}

func (w window) seesChange(selector string) {
	w.Helper()
	before := w.text(selector)
	if !eventually(w, func() bool { return w.text(selector) != before }) {
		w.Fatalf("%s stays %q", selector, before)
	}
}

func (w window) press(verdict string) {
	w.Helper()
	w.shows("#question", "Sign this schedule?")
	// Found and pressed in one step, since the page's first update replaces the button.
	w.evaluate(fmt.Sprintf(`String(document.querySelector("button[value=%s]").click())`, verdict))
}

// picture demands that the page fits a desk's screen and a phone's, and keeps a picture of each if asked to.
func (w window) picture(name string) {
	w.Helper()
	for _, width := range []int64{390, 1280} {
		w.do(chromedp.EmulateViewport(width, 900))
		if got := w.evaluate("String(document.documentElement.scrollWidth > innerWidth)"); got != "false" {
			w.Errorf("%s is wider than %d pixels", name, width)
		}
		if *pictures != "" {
			png := value(chromedp.Run(w.ctx, chromedp.FullScreenshot(100)))
			must(w, os.WriteFile(filepath.Join(*pictures, fmt.Sprintf("%s-%d.png", name, width)), png, 0o600))
		}
	}
}

func (w window) readsProposal(page *url.URL, name string) {
	w.Helper()
	w.do(chromedp.Navigate(page.JoinPath(w.evaluate("document.querySelector('#question a').getAttribute('href')")).String()))
	w.shows("header", "Not yet signed")
	w.picture(name)
	w.do(chromedp.Navigate(page.String()))
}

func TestABrowserFollowsANegotiationAndApproves(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "works"), 1)
	d.start("broker")
	shop := d.start("jobshop", "--rounds", "24000", "--approve", "--http", "0") // the test closes it early
	ovrelle := d.start("ovrelle", "--approve", "--http", ":0", "--log-level", "error")
	planner := openWindow(t, shop.livePage().String())
	buyer := openWindow(t, ovrelle.livePage().String())
	planner.shows("#status", "ovrelle joined quillmoor not here yet")
	buyer.shows("#status", "You have joined")

	d.start("quillmoor")
	d.start("tarnwick")
	planner.shows("#status", "quillmoor joined")
	for _, w := range []window{planner, buyer} {
		w.shows("#gist", "Leading schedule")
		w.shows("#gist", "Your cost")
		w.seesChange("#status")
		w.seesChange("#jobs")
	}
	planner.shows("#status", "Round")
	planner.picture("shop-searching")
	buyer.picture("consumer-searching")
	if top := buyer.text("#status") + buyer.text("#gist") + buyer.text("#jobs"); strings.Contains(top, "quillmoor") || strings.Contains(top, "Round") {
		t.Errorf("a consumer's page tells of a rival or of the rounds: %s", top)
	}
	if jobs := planner.text("#jobs"); strings.Contains(jobs, "due date") {
		t.Errorf("the shop's page has due dates: %s", jobs)
	}

	must(t, shop.cmd.Process.Signal(os.Interrupt))
	buyer.shows("#status", "Waiting for your approval")
	planner.shows("#status", "ovrelle waiting for a person quillmoor signed")
	planner.picture("shop-asked")
	buyer.picture("consumer-asked")
	planner.readsProposal(shop.livePage(), "shop-proposal")
	buyer.readsProposal(ovrelle.livePage(), "consumer-proposal")
	proposal := value(agreement.Read(d.outFile("ovrelle", agreement.ProposalFile)))

	buyer.press("approve")
	planner.shows("#status", "ovrelle signed")
	buyer.shows("#status", "Gathering the signatures")
	planner.press("approve")
	shop.exits(0)
	ovrelle.exits(0)
	for _, w := range []window{planner, buyer} {
		w.shows("#status", "Agreed 4 parties signed")
		w.shows("#status", "The agent has finished")
		if left := w.text("#question") + w.text("#trouble"); left != "" {
			t.Errorf("the page still says %q", left)
		}
	}
	buyer.picture("consumer-agreed")
	sameSchedule(t, d.result("ovrelle").Schedule, proposal.Schedule)
}

func TestABrowserDeclinesWhereAnotherSiteCannotAnswer(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("borg")
	acme := d.start("acme", "--approve", "--http", "127.0.0.1:0")
	shop := d.start("jobshop", "--rounds", "20", "--http", "127.0.0.1:0")
	page := acme.livePage()
	acme.logs(asks)

	// This site is on another port of the same host, and has even been given the secret and the code.
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<p>Another site") }))
	defer site.Close()
	w := openWindow(t, site.URL)
	got := w.evaluate(fmt.Sprintf(`(async (page, code) => {
		await fetch(page + "answer", {method: "POST", mode: "no-cors", body: new URLSearchParams({verdict: "approve", code})}).catch(() => {});
		return fetch(page).then(response => response.text(), () => "unreadable");
	})(%q, %q)`, page, d.proposalCode("acme")))
	if got != "unreadable" {
		t.Errorf("another site reads %.100q", got)
	}

	w.do(chromedp.Navigate(page.String()))
	planner := openWindow(t, shop.livePage().String())
	planner.shows("#status", "acme waiting for a person")
	w.press("decline")
	acme.exits(1, "declined")
	shop.exits(1, `"acme"`, "declined")
	w.shows("#status", "Ended without an agreement")
	planner.shows("#status", "Ended without an agreement")
	planner.shows("#status", "acme declined")
	planner.picture("shop-declined")
	d.lacks(d.shop.Parties(), agreement.File, agreement.ProposalFile)

	// A page does not pass for live once its agent is gone.
	acme = acme.restart()
	w.do(chromedp.Navigate(acme.livePage().String()))
	w.shows("#status", "Waiting for the job shop")
	acme.kill()
	w.shows("#trouble", "out of date")
}

// httpReply is what a plain HTTP client gets.
type httpReply struct {
	status int
	header http.Header
	body   string
}

// request posts the form if there is one. Headers come as name, value, name, value.
func request(t *testing.T, address string, form url.Values, headers ...string) httpReply {
	t.Helper()
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	r := value(http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(form.Encode())))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	if host := r.Header.Get("Host"); host != "" {
		r.Host = host
	}
	response, err := http.DefaultClient.Do(r)
	must(t, err)
	defer response.Body.Close()
	return httpReply{status: response.StatusCode, header: response.Header, body: string(value(io.ReadAll(response.Body)))}
}

func TestTheLivePageAdmitsOnlyItsReader(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("borg")
	acme := d.start("acme", "--approve", "--http", "0")
	shop := d.start("jobshop", "--rounds", "20", "--http", "0").logs("acme is waiting for a person")
	page := acme.livePage()
	root := "http://" + page.Host + "/"
	approval := url.Values{"verdict": {"approve"}, "code": {d.proposalCode("acme")}}
	if page.Hostname() != "127.0.0.1" || strings.Contains(acme.stderr.String(), "warning") {
		t.Errorf("a bare port is not plain loopback:\n%s", &acme.stderr)
	}

	for name, c := range map[string]struct {
		base    string
		headers []string
	}{
		"no secret":              {base: root},
		"the shop's secret":      {base: "http://" + page.Host + shop.livePage().Path},
		"another origin":         {page.String(), []string{"Origin", "http://example.test"}},
		"another port's origin":  {page.String(), []string{"Origin", "http://" + shop.livePage().Host}},
		"a hidden origin":        {page.String(), []string{"Origin", "null"}},
		"another port's frame":   {page.String(), []string{"Sec-Fetch-Site", "same-site"}},
		"another site's request": {page.String(), []string{"Sec-Fetch-Site", "cross-site"}},
		"a rebound name":         {page.String(), []string{"Host", "example.test:" + page.Port(), "Origin", "http://example.test:" + page.Port()}},
	} {
		for path, form := range map[string]url.Values{"": nil, "events": nil, "proposal": nil, "answer": approval} {
			if got := request(t, c.base+path, form, c.headers...); got.status != http.StatusForbidden || strings.Contains(got.body, "axle") {
				t.Errorf("%s, /%s: status %d", name, path, got.status)
			}
		}
	}
	own := request(t, page.String(), nil)
	if own.status != http.StatusOK || !strings.Contains(own.body, "axle") || own.header.Get("Set-Cookie") != "" ||
		own.header.Get("Referrer-Policy") != "no-referrer" || !strings.Contains(own.header.Get("Content-Security-Policy"), "frame-ancestors 'none'") {
		t.Errorf("the reader gets status %d and headers %v", own.status, own.header)
	}
	must(t, filepath.WalkDir(d.kits, func(path string, _ os.DirEntry, _ error) error {
		if content, _ := os.ReadFile(path); strings.Contains(string(content), strings.Trim(page.Path, "/")) {
			t.Errorf("%s holds the secret", path)
		}
		return nil
	}))

	for party, want := range map[*process][]string{
		acme: {"parley_awaiting_approval 1", `parley_stage{stage="signing"} 1`},
		shop: {"parley_awaiting_approval 0", "parley_parties_present 2", "parley_round 2"},
	} {
		operator := "http://" + party.livePage().Host
		metrics := request(t, operator+"/metrics", nil).body
		for _, line := range want {
			if !strings.Contains(metrics, line) {
				t.Errorf("the metrics lack %q:\n%s", line, metrics)
			}
		}
		if private := regexp.MustCompile(`\b(acme|borg|axle|bolt|cog)\b|parley_\w*(cost|due)`).FindString(metrics); private != "" {
			t.Errorf("the metrics hold %q", private)
		}
		if health := request(t, operator+"/healthz", nil); health.status != http.StatusOK || health.body != "ok\n" {
			t.Errorf("the health check gives %+v", health)
		}
	}

	for _, c := range []struct {
		form   url.Values
		status int
	}{
		{url.Values{"verdict": {"approve"}}, http.StatusBadRequest},
		{url.Values{"verdict": {"approve"}, "code": {"000000"}}, http.StatusConflict},
		{approval, http.StatusNoContent}, // so none of those before it was taken
	} {
		if got := request(t, page.String()+"answer", c.form, "Origin", "http://"+page.Host); got.status != c.status {
			t.Errorf("%v: status %d, want %d", c.form, got.status, c.status)
		}
	}
	shop.exits(0)
}

func TestWatchingChangesNoSchedule(t *testing.T) {
	t.Parallel()
	scenario := example(t, "works")
	for _, flags := range [][]string{{"--rounds", "200"}, {"--rounds", "200", "--blind"}, {"--rounds", "4", "--mechanism", "gdoa"}} {
		t.Run(strings.Join(flags, " "), func(t *testing.T) {
			t.Parallel()
			d := deploy(t, scenario, 1)
			d.blurAsRunDoes()
			watched := append(d.startConsumers("--http", "0"), d.start("jobshop", append(flags, "--http", "0")...))
			var streams []io.Reader
			for _, party := range watched {
				response, err := http.Get(party.livePage().String() + "events")
				must(t, err)
				defer response.Body.Close()
				streams = append(streams, response.Body)
			}
			d.start("tally")
			d.start("broker")
			told := make(chan string, len(streams))
			for _, stream := range streams {
				go func() {
					events, _ := io.ReadAll(stream) // it ends with the process
					told <- string(events)
				}()
			}
			for _, party := range watched {
				party.exits(0)
			}
			for range streams {
				if events := <-told; !strings.Contains(events, "Agreed schedule") || !strings.Contains(events, `"final":true`) {
					t.Errorf("a watcher was not told of the agreement: %.300s", events)
				}
			}
			sameSchedule(t, d.result("jobshop").Schedule, undisturbed(t, scenario, flags...))
		})
	}
}

func TestRunServesTheShopsPage(t *testing.T) {
	t.Parallel()
	run := parley(t, "run", example(t, "tiny"), "--rounds", "20", "--http", "0", "--approve").logs(asks)
	page := run.livePage().String()
	code := regexp.MustCompile(`--code (\w+)`).FindStringSubmatch(run.stderr.String())[1]
	if shown := request(t, page, nil).body; !strings.Contains(shown, code) {
		t.Errorf("the page does not ask for the proposal %s", code)
	}
	request(t, page+"answer", url.Values{"verdict": {"approve"}, "code": {code}})
	run.exits(0, "3 parties signed").asked(1)
}

func TestABadAddressStopsEverythingEarly(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	taken := value(net.Listen("tcp", "127.0.0.1:0"))
	defer taken.Close()
	for address, says := range map[string]string{taken.Addr().String(): "the live page cannot be served", "localhost": "such as 127.0.0.1:8080", ":65536": "0 to 65535"} {
		d.start("acme", "--http", address).exits(2, says, address)
		d.start("jobshop", "--http", address).exits(2, says, address)
		parley(t, "demo", "--http", address).exits(2, says, address)
	}
	d.lacks([]string{"jobshop"}, "checkpoint")
	d.start("acme", "--http", "0.0.0.0:0").logs("beyond loopback and unencrypted")
}
