package e2e

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// authority is an organisation's own certificate authority.
type authority struct {
	t           testing.TB
	file        string // holds its certificate
	certificate *x509.Certificate
	key         *ecdsa.PrivateKey
}

func newAuthority(t testing.TB) *authority {
	a := &authority{t: t, file: filepath.Join(t.TempDir(), "ca.crt"), key: value(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "the organisation"}, NotAfter: time.Now().AddDate(0, 0, 1),
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	}
	der := value(x509.CreateCertificate(rand.Reader, template, template, a.key.Public(), a.key))
	a.certificate = value(x509.ParseCertificate(der))
	overwrite(t, inPEM("CERTIFICATE", der), a.file)
	return a
}

// certify writes name.crt and name.key, for a server on loopback or a client.
func (a *authority) certify(folder, name string) {
	key := value(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotAfter: a.certificate.NotAfter, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	der := value(x509.CreateCertificate(rand.Reader, template, a.certificate, key.Public(), a.key))
	overwrite(a.t, inPEM("CERTIFICATE", der), folder, name+".crt")
	overwrite(a.t, inPEM("PRIVATE KEY", value(x509.MarshalPKCS8PrivateKey(key))), folder, name+".key")
}

func inPEM(kind string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

// withEnvironment starts parley with one more variable, as NAME=VALUE.
func withEnvironment(t testing.TB, variable string, args ...string) *process {
	cmd := exec.Command(binary, args...)
	cmd.Env = append(os.Environ(), "NO_PROXY=", "no_proxy=", variable)
	return start(t, cmd)
}

// allConnect starts each consumer and the tally, on a machine whose system trusts the authorities in a file.
func (d *deployment) allConnect(systemAuthorities string) {
	d.t.Helper()
	commands := [][]string{{"tally", d.kit("tally")}}
	for _, name := range d.shop.Consumers {
		commands = append(commands, []string{"consumer", d.kit(name)})
	}
	for _, command := range commands {
		withEnvironment(d.t, "SSL_CERT_FILE="+systemAuthorities, command...).logs("waiting for the job shop").kill()
	}
}

func TestInitKeepsAnAuthorityThatWasSetUpByHand(t *testing.T) {
	t.Parallel()
	for _, trusted := range []string{"in the kits", "by the system"} {
		t.Run(trusted, func(t *testing.T) {
			t.Parallel()
			d, ca := deploy(t, example(t, "tiny"), 1), newAuthority(t)
			ca.certify(d.kit("broker"), "broker")
			system := os.DevNull
			// The tally's owner has changed its own copy, and not this one.
			for _, party := range d.shop.Parties() {
				kit := d.kit(party)
				overwrite(t, regexp.MustCompile(`,\s*"tls_name": ".*"`).ReplaceAllString(fileText(kit, "kit.json"), ""), kit, "kit.json")
				overwrite(t, fileText(ca.file), kit, "broker.crt")
				if trusted == "by the system" {
					must(t, os.Remove(filepath.Join(kit, "broker.crt")))
					system = ca.file
				}
			}
			d.addCora()
			ca.certify(d.kit("broker"), "broker") // a renewal, which a kit that had pinned the last would refuse
			d.start("broker")
			d.allConnect(system)
		})
	}
}

func TestInitRemembersTheAuthorityThatItWasGiven(t *testing.T) {
	t.Parallel()
	ca := newAuthority(t)
	withKey := filepath.Join(t.TempDir(), "both.pem")
	overwrite(t, fileText(ca.file)+inPEM("PRIVATE KEY", value(x509.MarshalPKCS8PrivateKey(ca.key))), withKey)
	d := deploy(t, example(t, "tiny"), 1, "--ca", withKey)
	ca.certify(d.kit("broker"), "broker")
	d.addCora()
	rivalKits := d.addRival(t, today)
	if strings.Contains(fileText(d.kit("cora"), "broker.crt")+fileText(d.kit("broker"), "authority.json"), "PRIVATE") {
		t.Fatal("the authority's key is in a kit")
	}
	ca.certify(d.kit("broker"), "broker")
	server := d.start("broker")
	d.allConnect(os.DevNull)
	parley(t, "tally", filepath.Join(rivalKits, "tally")).logs("waiting for the job shop")

	d.initAgain("--ca", "system")
	d.start("acme").exits(2, "unknown authority")
	d.allConnect(ca.file)

	for _, name := range []string{"broker.crt", "broker.key"} {
		must(t, os.Remove(filepath.Join(d.kit("broker"), name)))
	}
	d.initAgain("--ca", "parley")
	server.restart()
	d.allConnect(os.DevNull)

	parley(t, "init", d.scenario, "--out", d.kits, "--ca", filepath.Join(d.scenario, "public.yaml")).exits(2, "public.yaml: it holds no certificate")
}
