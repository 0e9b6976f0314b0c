package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func copyOf(t testing.TB, folder string) string {
	copied := t.TempDir()
	must(t, os.CopyFS(copied, os.DirFS(folder)))
	return copied
}

func hostAndPort(url string) string { return strings.TrimPrefix(url, "tls://") }

func TestBrokersOfOneKitMeetAsACluster(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 3)
	first := d.start("broker").logs("is up")
	d.start("broker", "--listen", hostAndPort(d.urls[1]))
	acme := d.start("acme", "--serve", "--broker-url", d.urls[1])
	d.start("borg", "--serve")
	d.reachAgreement("--broker-url", d.urls[0])
	first.logs("2 of 3 nodes have met")

	parley(t, "init", d.scenario, "--out", d.kits).exits(0, "--node N, with N from 1 to 3")
	d.start("broker").exits(2, "node 1 of 3", "address already in use")
	d.start("broker", "--node", "4").exits(2, "no node 4")
	d.start("broker", "--node", "3").logs("all 3 nodes have met")
	first.kill()
	d.reachAgreement("--broker-url", d.urls[2])

	parley(t, "revoke", d.kit("broker"), "acme").exits(0, "all 3 nodes")
	acme.exits(1, "revoked")
}

func TestANodeWithAnotherCertificateIsNotMet(t *testing.T) {
	t.Parallel()
	d, ca := deploy(t, example(t, "tiny"), 2), newAuthority(t)
	other := copyOf(t, d.kit("broker"))
	ca.certify(d.kit("broker"), "broker")
	ca.certify(other, "broker")
	first := d.start("broker")
	parley(t, "broker", other, "--node", "2").logs("each node needs a copy of the same kit")
	first.neverLogged("all 2 nodes")
}

func TestOneNodeWithOlderMembersIsNotTakenForARevocation(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 2)
	older := copyOf(t, d.kit("broker"))
	d.addCora()
	current := d.start("broker").logs("is up")
	stale := parley(t, "broker", older, "--listen", hostAndPort(d.urls[1])).logs("is up")
	cora := d.start("cora").logs("waiting for the job shop")
	const refusal = "authentication error"
	for outage := 1; outage <= 3; outage++ {
		refusals := strings.Count(stale.stderr.String(), refusal)
		current.kill()
		eventually(t, func() bool { return cora.ended() || strings.Count(stale.stderr.String(), refusal) > refusals })
		current = parley(t, "broker", filepath.Join(d.kits, "broker"))
		eventually(t, func() bool { return cora.ended() || strings.Count(cora.stderr.String(), `"reconnected"`) == outage })
		if cora.ended() {
			t.Fatalf("cora gave up:\n%s", &cora.stderr)
		}
	}
}
