package e2e

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// All that belongs to one consumer has the mark in its name, down to the machine and the calendar that only it uses.
const (
	mark       = "zq7"
	markedShop = `version: 2
start: 2027-02-01 07:00
unit: hours
calendars: {zq7-hours: {hours: {mon-fri: ["07:00-15:00"]}}}
machines: [{name: lathe, count: 2}, booth, {name: zq7-jig, calendar: zq7-hours}]
changeovers: {booth: {red: {zq7-blue: 1}, zq7-blue: {red: 2}}}
transport: {booth: {zq7-jig: 1, lathe: 1}}
downtime: [{machine: zq7-jig, from: 1, to: 2}]
shares: {zq7-works: 2}
jobs:
  - {name: shaft, consumer: acme, description: A long one, operations: [{machine: lathe, duration: 3}]}
  - {name: door, consumer: acme, after: [zq7-hinge], operations: [{machine: booth, duration: 2, family: red}, {machine: lathe, duration: 1}]}
  - {name: zq7-hinge, consumer: zq7-works, description: zq7 secret, operations: [{machine: lathe, duration: 2, needs: [zq7-jig]}]}
  - {name: zq7-pump, consumer: zq7-works, after: [shaft], operations: [{machine: booth, duration: 3, family: zq7-blue}]}
`
)

func markedScenario(t *testing.T) string {
	return smallCase{Files: map[string]string{
		"public.yaml":              markedShop,
		"consumers/acme.yaml":      "objective: weighted-tardiness\nmax_cost: 50\njobs: {door: {due: 6, latest: 40}}\n",
		"consumers/zq7-works.yaml": "objective: makespan\n",
	}}.layOut(t)
}

// contents returns every file below dir, with workbooks unpacked and recordings decoded.
func contents(t *testing.T, dir string) map[string][]byte {
	all := map[string][]byte{}
	var unpack func(prefix string, files fs.FS)
	unpack = func(prefix string, files fs.FS) {
		must(t, fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data := value(io.ReadAll(value(files.Open(path))))
			if strings.HasSuffix(path, ".xlsx") {
				unpack(path+"/", value(zip.NewReader(bytes.NewReader(data), int64(len(data)))))
			} else if !strings.HasSuffix(path, ".rec") {
				all[prefix+path] = data
			}
			return nil
		}))
	}
	unpack("", os.DirFS(dir))
	rec := value(recording.Open(filepath.Join(dir, "out")))
	for entry, err := range rec.Entries() {
		must(t, err)
		all["the recording"] = append(all["the recording"], entry.Peer...)
		all["the recording"] = append(all["the recording"], protocol.Encode(rec.Shop, entry.Message)...)
	}
	return all
}

// listenAs subscribes to all that a consumer's key allows, and returns a function that gives what came.
func (d *deployment) listenAs(t *testing.T, consumer string) func() []byte {
	conn, _, err := value(broker.OpenKit(d.kit(consumer))).Connect(t.Context())
	must(t, err)
	t.Cleanup(conn.Close)
	conn.SetErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}) // the broker refuses most of these
	const room = broker.DefaultRoom
	inbox := make(chan *nats.Msg, 1<<16)
	for _, subject := range []string{">", protocol.Root + ".>", room.AnyDown(), room.AnyUp(), room.All("*"), room.Down(consumer, "*")} {
		value(conn.ChanSubscribe(subject, inbox))
	}
	must(t, conn.Flush())
	return func() (heard []byte) {
		must(t, conn.Flush())
		for len(inbox) > 0 {
			msg := <-inbox
			heard = append(append(heard, msg.Subject...), msg.Data...)
		}
		return heard
	}
}

func TestADiscreetConsumerLearnsNothingOfARival(t *testing.T) {
	t.Parallel()
	// The open negotiation shows that the test would find the marks.
	for _, c := range []struct{ kits, mode string }{{"--discreet", "--floor=fifo"}, {"--discreet", "--blind"}, {"--discreet=false", "--floor=fifo"}} {
		d := deploy(t, markedScenario(t), 1, c.kits)
		d.start("broker")
		d.start("tally")
		heard := d.listenAs(t, "acme")
		acme := d.start("acme", "--record", "--log-level=trace", "--floor=fifo", "--expect", filepath.Join(d.scenario, "public.yaml"))
		d.start("zq7-works")
		d.start("jobshop", c.mode, "--rounds=200").exits(0)
		acme.exits(0)

		known := contents(t, d.kit("acme"))
		known["the traffic"] = heard()
		known["the log"] = []byte(strings.ReplaceAll(acme.stdout.String()+acme.stderr.String(), d.kits, ""))
		rivalsKey := value(broker.OpenKit(d.kit("zq7-works"))).Key
		var leaks []string
		for place, data := range known {
			// Sealed traffic is random, and holds any few letters by chance. The recording has it unsealed.
			isSealed := place == "the traffic" && c.mode == "--blind"
			if !isSealed && bytes.Contains(data, []byte(mark+"-")) || bytes.Contains(data, []byte(rivalsKey)) || bytes.Contains(data, []byte(d.shop.Digest())) {
				leaks = append(leaks, place)
			}
		}
		if c.kits == "--discreet" && (leaks != nil || len(known["the traffic"]) == 0 || !bytes.Contains(known["out/report.html"], []byte("A long one"))) {
			t.Errorf("%v: the rival shows in %v, or the consumer's own things do not", c, leaks)
		}
		for _, place := range []string{"the traffic", "the recording", "keys.json", "out/result.json", "out/report.html"} {
			if c.kits != "--discreet" && !slices.Contains(leaks, place) {
				t.Errorf("in an open negotiation, the test finds nothing in %s", place)
			}
		}
	}
}

func TestTheWholeProvesEachPartAndAChangeFailsVerify(t *testing.T) {
	t.Parallel()
	scenario, out := example(t, "tiny"), t.TempDir()
	parley(t, "run", scenario, "--discreet", "--record", "--out", out).exits(0)
	acme, borg := filepath.Join(out, "consumers", "acme"), filepath.Join(out, "consumers", "borg")
	parley(t, "verify", scenario, out, "--with", acme, "--with", borg).exits(0, "signed by acme, borg, jobshop")
	parley(t, "verify", acme, "--with", borg).exits(0, "This part", "signed by acme, jobshop")
	parley(t, "verify", scenario, acme).exits(0)
	parley(t, "verify", example(t, "demo"), acme).exits(1)
	parley(t, "verify", out).exits(2, "without the public problem")
	parley(t, "audit", acme).exits(0, "acme")

	for name, c := range map[string]struct {
		of    string
		spoil func(*agreement.Result)
		says  string
	}{
		"later rows in the whole": {out, func(r *agreement.Result) { r.Schedule = delayed(r.Schedule) }, "not the one that the consumers signed"},
		"those, committed anew": {out, func(r *agreement.Result) {
			r.Schedule = delayed(r.Schedule)
			must(t, r.Commit(loadPublic(scenario)))
		}, `the signature of "acme" does not match`},
		"a whole passed off as open": {out, func(r *agreement.Result) { r.Discreet, r.Version = nil, 1 }, "does not match"},
		"later rows in a part":       {acme, func(r *agreement.Result) { r.Schedule = delayed(r.Schedule) }, "does not match"},
		"another commitment":         {acme, func(r *agreement.Result) { r.Discreet.Commitment = "0" }, "does not match"},
		"other orders":               {acme, func(r *agreement.Result) { r.Discreet.Orders.Jobs[0].Release++ }, "not those that it was signed for"},
	} {
		result, dir := value(agreement.Read(filepath.Join(c.of, agreement.File))), t.TempDir()
		c.spoil(result)
		must(t, result.Keep(dir))
		t.Run(name, func(t *testing.T) { parley(t, "verify", scenario, dir).exits(1, c.says) })
	}
}

func TestPartsOfDifferentSchedulesFailVerify(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1, "--discreet")
	identity := func(party string) nkeys.KeyPair { return value(broker.OpenKit(d.kit(party))).Identity }
	whole := func(rows []schedule.Row) *agreement.Result {
		r := &agreement.Result{Negotiation: "n", Problem: d.shop.Digest(), Schedule: rows, Keys: value(broker.ReadKeys(d.kit("jobshop")))}
		delete(r.Keys, protocol.TallyParty)
		must(t, r.Commit(d.shop))
		return r
	}
	keep := func(r *agreement.Result) string {
		dir := t.TempDir()
		must(t, r.Keep(dir))
		return dir
	}
	signedPart := func(whole *agreement.Result, consumer int) *agreement.Result {
		excerpt := value(d.shop.Excerpt(consumer))
		part := whole.Part(excerpt)
		for _, party := range excerpt.Parties() {
			must(t, part.AddSignature(excerpt, party, value(part.Sign(excerpt, party, identity(party)))))
		}
		return part
	}
	forAcme, forBorg := whole(firstComeFirstServed(d.shop)), whole(delayed(firstComeFirstServed(d.shop)))
	acme := signedPart(forAcme, 0)
	parley(t, "verify", keep(acme), "--with", keep(signedPart(forBorg, 1))).exits(1, "commit to different schedules")

	// With one commitment for both, the parts pass, but the shop has no whole that proves them.
	forBorg.Discreet = forAcme.Discreet
	borg := signedPart(forBorg, 1)
	for _, shown := range []*agreement.Result{forAcme, forBorg} {
		shown.Signatures = map[string]string{"acme": acme.Signatures["acme"], "borg": borg.Signatures["borg"]}
		if own, err := shown.Sign(d.shop, "jobshop", identity("jobshop")); err == nil {
			must(t, shown.AddSignature(d.shop, "jobshop", own))
		}
	}
	parley(t, "verify", d.scenario, keep(forAcme)).exits(1, `the signature of "borg" does not match`)
	parley(t, "verify", d.scenario, keep(forBorg)).exits(1, "not the one that the consumers signed")
}

func TestDiscreetKitsStaySoAndTakeNoOtherNegotiation(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	open := filepath.Join(t.TempDir(), "shop")
	must(t, os.CopyFS(open, os.DirFS(d.kit("jobshop"))))
	parley(t, "init", d.scenario, "--out", d.kits, "--discreet").exits(0)
	parley(t, "init", d.scenario, "--out", d.kits).exits(0, "acme is told only of its own orders")
	parley(t, "check", d.kit("acme")).exits(0, "It is discreet")
	d.start("jobshop", "--mechanism=gdoa").exits(2, "needs its rivals' orders")

	d.start("broker")
	acme := d.start("acme", "--record")
	parley(t, "jobshop", open).exits(1, "discreet")
	acme.exits(1, "discreet")
	if _, err := recording.Open(filepath.Join(d.kit("acme"), "out")); err == nil {
		t.Error("it has stored the open invitation")
	}
}

func TestADiscreetConsumerCanDeclineOrApproveAndUseACommand(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1, "--discreet")
	overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
	d.start("broker")
	acme := d.start("acme")
	borg := d.start("borg", "--objective-command", lorry(t), "--approve")
	d.start("jobshop").exits(1, `consumer "acme": it has declined`)
	acme.exits(1, "its latest is 4")

	overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
	d.start("acme")
	shop := d.start("jobshop")
	borg.logs("waiting for approval")
	for _, name := range []string{"proposal.json", "proposal.html"} {
		if bytes.Contains(value(os.ReadFile(filepath.Join(d.kit("borg"), "out", name))), []byte("axle")) {
			t.Errorf("borg's %s shows acme's job", name)
		}
	}
	shop = shop.restart()
	parley(t, "approve", d.kit("borg")).exits(0)
	shop.exits(0)
	borg.exits(0)
	if rows := d.result("acme").Schedule; len(rows) != 2 || completion(rows, "axle") != 5 {
		t.Errorf("acme's part is %v", rows)
	}
}

func TestAStoredDiscreetKitResultAndRecordingOpen(t *testing.T) {
	t.Parallel()
	const acme, shop = "testdata/discreet/acme", "testdata/discreet/jobshop"
	parley(t, "verify", shop, shop+"/out", "--keys", shop, "--with", acme+"/out").exits(0, "signed by acme, borg, jobshop")
	parley(t, "verify", acme, acme+"/out", "--keys", acme).exits(0, "signed by acme, jobshop")
	parley(t, "audit", acme+"/out").exits(0, "acme")
	if !value(broker.OpenKit(acme)).Discreet {
		t.Error("the kit is no longer discreet")
	}
}

func TestADiscreetConsumerTakesAWholeResultAsItsFloor(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1, "--discreet")
	earlier := t.TempDir()
	must(t, (&agreement.Result{Version: agreement.Version, Schedule: firstComeFirstServed(d.shop)}).Keep(earlier))
	overwrite(t, "objective: makespan\n", d.kit("acme"), "acme.yaml")
	d.start("broker")
	acme := d.start("acme", "--floor", filepath.Join(earlier, agreement.File))
	d.start("borg")
	d.start("jobshop", "--rounds=20").exits(0)
	acme.exits(0)
	if end := completion(d.result("acme").Schedule, "axle"); end != 5 {
		t.Errorf("the axle is complete at %v, and under the floor at 5", end)
	}
}
