package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
)

func TestTheGeneratedConfigurationServesANegotiationAndARevocation(t *testing.T) {
	t.Parallel()
	onEachNATS(t, func(t *testing.T, program natsProgram) {
		d := deploy(t, example(t, "tiny"), 1)
		server := program.serve(t, d.kit("broker"), "nats-server.conf")
		consumers := d.startConsumers("--serve")
		d.reachAgreement()
		parley(t, "revoke", d.kit("broker"), "acme").exits(0)
		server.reloads()
		consumers[0].exits(1, "revoked")
		consumers[1].neverLogged("lost the broker")
	})
}

func TestTheGeneratedClusterMeetsOnTheInstalledServer(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 2)
	for i, name := range d.shop.Consumers {
		natsProgram(installedNATS).serve(t, d.kit("broker"), fmt.Sprintf("nats-server-%d.conf", i+1))
		d.start(name, "--broker-url", d.urls[i])
	}
	d.reachAgreement()
}

func TestIncludingTheUsersKeepsAServersOwn(t *testing.T) {
	t.Parallel()
	const (
		include = "include \"users.conf\"\n"
		clerk   = "authorization {users: [{user: clerk, password: pw}]}\n"
		office  = "accounts {OFFICE: {users: [{user: clerk, password: pw}]}}\n"
	)
	onEachNATS(t, func(t *testing.T, program natsProgram) {
		d := deploy(t, example(t, "tiny"), 1)
		listen := fmt.Sprintf("listen: %q\ntls {cert_file: broker.crt, key_file: broker.key}\n", strings.TrimPrefix(d.urls[0], "tls://"))
		d.startConsumers("--serve")
		for _, users := range []string{clerk + include, include + clerk, office + include, include + office} {
			overwrite(t, listen+users, d.kit("broker"), "own.conf")
			server := program.serve(t, d.kit("broker"), "own.conf")
			conn := connectOutsider(t, d.urls[0], nats.UserInfo("clerk", "pw"))
			heard := value(conn.SubscribeSync(">"))
			must(t, conn.Flush())
			d.reachAgreement()
			must(t, conn.Publish("own.subject", nil))
			if first := value(heard.NextMsg(hang)).Subject; first != "own.subject" {
				t.Errorf("with\n%sthe server's own user hears %s", users, first)
			}
			conn.Close()
			server.kill()
		}
	})
}

func TestWorkersAcknowledgeOnAnOrganisationsServer(t *testing.T) {
	t.Parallel()
	for name, own := range map[string]struct {
		program natsProgram
		lines   string
	}{
		"installed":    {installedNATS, ""},
		"js_ack_fc_v2": {newestNATS, "feature_flags {js_ack_fc_v2: true}"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out, url := t.TempDir(), freeURL()
			d := &deployment{t: t, kits: filepath.Join(out, "kits"), shop: loadPublic(example(t, "tiny"))}
			value(broker.Issue(broker.Order{Dir: d.kits, URLs: []string{url}, Members: []broker.Member{
				{Room: broker.DefaultRoom, Role: broker.Experiment, Name: "experiment"},
				{Room: broker.DefaultRoom, Role: broker.Worker, Name: "worker"},
			}}))
			server := d.ownNATS(own.program, own.lines)
			worker := d.start("worker")
			experiment := strings.Fields("experiment --jobs 4 --machines 2 --consumers 2 --seeds 3 --effort 0.01 --mechanisms ladder")
			parley(t, append(experiment, "--out", out, "--workers", "0", "--own-broker", "--broker-url", url)...).exits(0)
			// A worker acknowledges one run before it asks for the next.
			if runs := strings.Count(worker.stderr.String(), `"running"`); runs < 2 {
				t.Errorf("the worker did %d runs", runs)
			}
			server.neverLogged("Violation")
		})
	}
}
