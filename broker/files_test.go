package broker_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/broker"
)

func issueToAcme(t *testing.T, dir string) (kit string) {
	t.Helper()
	if _, err := broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:4222"}, Members: []broker.Member{acme}}); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, acme.Folder())
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func write(t *testing.T, data []byte, path ...string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(path...), data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAConnectionFileAndAnAuthorityOfVersion1Open(t *testing.T) {
	dir := t.TempDir()
	kitDir := issueToAcme(t, dir)
	authority := read(t, "testdata/version1/authority.json")
	write(t, authority, dir, "broker", "authority.json")
	write(t, read(t, "testdata/version1/connection.json"), kitDir, "connection.json")
	issueToAcme(t, dir)

	if kit, err := broker.OpenKit(kitDir); err != nil || !slices.Equal(kit.URLs, []string{"wss://127.0.0.1:8443"}) {
		t.Errorf("the kit is %+v (%v)", kit, err)
	}
	var stored struct{ Certificates string }
	if err := json.Unmarshal(authority, &stored); err != nil || string(read(t, kitDir, "broker.crt")) != stored.Certificates {
		t.Errorf("the kit does not trust the stored authority (%v)", err)
	}
}

func TestAMistakeInTheConnectionFileIsNamed(t *testing.T) {
	kit := issueToAcme(t, t.TempDir())
	for settings, want := range map[string]string{
		`{"proxi": ""}`:                     `no setting "proxi"`,
		"{\n" + `"handshake_first": "yes"}`: `:2: "handshake_first" cannot hold this string`,
		`{"version": 2}`:                    "needs a newer Parley",
		`[]`:                                "cannot hold this array",
		`{"proxy": "socks5://clerk:sesame@127.0.0.1"}`:          `"proxy": it should look like http://`,
		`{"urls": ["ws://127.0.0.1"]}`:                          `"urls": broker URL`,
		`{"urls": ["wss://127.0.0.1", "tls://127.0.0.1"]}`:      "all or none must be wss://",
		`{"certificate": "broker.crt"}`:                         "go together",
		`{"certificate": "broker.crt", "key": "missing.key"}`:   "missing.key: no such file",
		`{"certificate": "broker.crt", "key": "identity.seed"}`: "identity.seed: tls:",
		`{"credentials": "identity.seed"}`:                      "identity.seed: this is not a .creds file",
	} {
		write(t, []byte(settings), kit, "connection.json")
		_, err := broker.OpenKit(kit)
		if err == nil || !strings.HasPrefix(err.Error(), filepath.Join(kit, "connection.json")) ||
			!strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "sesame") {
			t.Errorf("%s gives %v, want %q", settings, err, want)
		}
	}
}
