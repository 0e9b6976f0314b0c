package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRevokesAndInitsAtOnceAllTakeEffect(t *testing.T) {
	t.Parallel()
	const each = 6
	var flags []string
	for i := range each {
		flags = append(flags, "--client", fmt.Sprint("leaver", i))
	}
	d := deploy(t, example(t, "tiny"), 1, flags...)
	var running []*process
	for i := range each {
		running = append(running,
			parley(t, "revoke", d.kit("broker"), fmt.Sprint("leaver", i)),
			parley(t, "init", d.scenario, "--out", d.kits, "--client", fmt.Sprint("joiner", i)))
	}
	for _, p := range running {
		p.exits(0)
	}
	admitted := parley(t, "check", d.kit("broker")).exits(0).stdout.String()
	if strings.Contains(admitted, "leaver") || strings.Count(admitted, "joiner") != each {
		t.Errorf("after %d revokes and %d inits: %s", each, each, admitted)
	}
	users := fileText(d.kit("broker"), "users.conf")
	if strings.Contains(users, "leaver") || strings.Count(users, ".solve.main~client~joiner") != each {
		t.Errorf("users.conf differs from members.json:\n%s", users)
	}
}

func TestAServingTallyFollowsItsKeysFile(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	tally := d.start("tally", "--serve").logs("waiting for the job shop")
	negotiate := func() {
		consumers := d.startConsumers()
		d.reachAgreement("--blind", "--out", t.TempDir())
		for _, consumer := range consumers {
			consumer.exits(0)
		}
	}
	d.addCora()
	negotiate()

	for _, party := range []string{"jobshop", "acme"} {
		parley(t, "revoke", d.kit("broker"), party).exits(0)
		must(t, os.Remove(filepath.Join(d.kit(party), "identity.seed")))
		parley(t, "keygen", d.kit(party)).exits(0)
	}
	d.initAgain()
	negotiate()

	// A damaged file is named, and the negotiation that it stopped resumes once it is mended.
	keys := fileText(d.kit("tally"), "keys.json")
	overwrite(t, "{", d.kit("tally"), "keys.json")
	d.startConsumers()
	d.start("jobshop", "--blind", "--rounds", "5").exits(1, "does not know the key")
	tally.logs("keys.json:1")
	overwrite(t, keys, d.kit("tally"), "keys.json")
	d.reachAgreement("--blind")
}
