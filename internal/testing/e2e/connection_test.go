package e2e

import (
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

func (d *deployment) setConnection(settings string, parties ...string) {
	for _, party := range parties {
		overwrite(d.t, settings, d.kit(party), "connection.json")
	}
}

func TestAgentsShakeHandsFirst(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.setConnection(`{"handshake_first": true}`, "borg", "jobshop")
	greetsFirst := d.start("broker")
	d.start("borg").exits(2, "does not start with TLS")
	greetsFirst.kill()

	d.ownNATS(newestNATS, "tls {cert_file: broker.crt, key_file: broker.key, handshake_first: true, timeout: 60}")
	d.start("acme").logs("handshake_first").kill()
	d.setConnection(`{"handshake_first": true}`, "acme")
	d.initAgain()
	d.startConsumers()
	d.reachAgreement()
}

func TestAgentsShowClientCertificates(t *testing.T) {
	t.Parallel()
	onEachNATS(t, func(t *testing.T, program natsProgram) {
		d, ca := deploy(t, example(t, "tiny"), 1), newAuthority(t)
		d.ownNATS(program, fmt.Sprintf("tls {cert_file: broker.crt, key_file: broker.key, verify: true, ca_file: %q}", ca.file))
		d.start("acme").exits(2, "wants a client certificate", "connection.json")

		d.setConnection(`{"certificate": "client.crt", "key": "client.key"}`, d.shop.Parties()...)
		newAuthority(t).certify(d.kit("acme"), "client")
		d.start("acme").exits(2, "refuses the client certificate", "client.crt")
		for _, party := range d.shop.Parties() {
			ca.certify(d.kit(party), "client")
		}
		d.startConsumers()
		d.reachAgreement()
	})
}

// operated is a server's operator, with one account.
type operated struct {
	account nkeys.KeyPair
	config  string
}

func newOperated() operated {
	operator, account := value(nkeys.CreateOperator()), value(nkeys.CreateAccount())
	accountKey := value(account.PublicKey())
	return operated{account: account, config: fmt.Sprintf("operator: %q\nresolver: MEMORY\nresolver_preload {%s: %q}\n",
		value(jwt.NewOperatorClaims(value(operator.PublicKey())).Encode(operator)),
		accountKey, value(jwt.NewAccountClaims(accountKey).Encode(operator)))}
}

// credentials are those of a new user. They expire at a Unix time, or with 0 never.
func (o operated) credentials(expires int64) string {
	user := value(nkeys.CreateUser())
	claims := jwt.NewUserClaims(value(user.PublicKey()))
	claims.Expires = expires
	return string(value(jwt.FormatUserConfig(value(claims.Encode(o.account)), value(user.Seed()))))
}

func TestAgentsPresentCredentials(t *testing.T) {
	t.Parallel()
	onEachNATS(t, func(t *testing.T, program natsProgram) {
		d, operator := deploy(t, example(t, "tiny"), 1), newOperated()
		listen := fmt.Sprintf("listen: %q\ntls {cert_file: broker.crt, key_file: broker.key}\n", hostAndPort(d.urls[0]))
		overwrite(t, listen+operator.config, d.kit("broker"), "own.conf")
		server := program.serve(t, d.kit("broker"), "own.conf")
		d.setConnection(`{"credentials": "user.creds"}`, d.shop.Parties()...)
		for _, party := range d.shop.Parties() {
			overwrite(t, operator.credentials(0), d.kit(party), "user.creds")
		}
		consumers := d.startConsumers("--serve")
		d.reachAgreement()

		// The file is read again at each dial.
		overwrite(t, operator.credentials(1), d.kit("acme"), "user.creds")
		server.kill()
		program.serve(t, d.kit("broker"), "own.conf")
		consumers[0].exits(1, "refuses the credentials in "+filepath.Join(d.kit("acme"), "user.creds"))
		consumers[1].logs("reconnected")
	})
}

// firewall is an HTTP proxy that wants a password, and leads only to one port on loopback.
type firewall struct {
	address string
	tunnels atomic.Int64
}

func newFirewall(t testing.TB, brokerURL string) *firewall {
	port := brokerURL[strings.LastIndexByte(brokerURL, ':'):]
	f := new(firewall)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("Proxy-Authorization") != "Basic "+base64.StdEncoding.EncodeToString([]byte("clerk:sesame")):
			w.WriteHeader(http.StatusProxyAuthRequired)
		case r.Method != http.MethodConnect || !strings.HasSuffix(r.Host, port):
			w.WriteHeader(http.StatusForbidden)
		default:
			f.tunnel(w, "127.0.0.1"+port)
		}
	}))
	t.Cleanup(server.Close)
	f.address = server.Listener.Addr().String()
	return f
}

func (f *firewall) tunnel(w http.ResponseWriter, target string) {
	outside, err := net.Dial("tcp", target)
	if err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	defer outside.Close()
	inside, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return
	}
	defer inside.Close()
	f.tunnels.Add(1)
	go func() {
		_, _ = io.Copy(outside, inside)
		_ = outside.Close()
	}()
	_, _ = io.Copy(inside, io.MultiReader(strings.NewReader("HTTP/1.1 200 OK\r\n\r\n"), outside))
}

func (f *firewall) url(password string) string { return "http://clerk:" + password + "@" + f.address }

func TestCustomersBehindFirewallsUseWebSocketAndProxies(t *testing.T) {
	t.Parallel()
	d, webSocket := deploy(t, example(t, "tiny"), 1), hostAndPort(freeURL())
	// HTTPS_PROXY is never used for an address on loopback, so this one has a name.
	named := "wss://" + strings.Replace(webSocket, "127.0.0.1", "broker.localhost", 1)
	acmes, borgs := newFirewall(t, named), newFirewall(t, d.urls[0])
	acme := withEnvironment(t, "HTTPS_PROXY="+acmes.url("sesame"), "consumer", d.kit("acme"), "--broker-url", named).logs("502 Bad Gateway")
	server := d.start("broker", "--websocket", webSocket).logs("is up")

	d.setConnection(fmt.Sprintf(`{"proxy": %q}`, borgs.url("mistyped")), "borg")
	d.start("borg").exits(2, "the proxy "+borgs.address, "407").neverLogged("mistyped")
	d.setConnection(fmt.Sprintf(`{"proxy": %q}`, borgs.url("sesame")), "borg")
	d.start("borg", "--broker-url", named).exits(2, "403")
	borg := d.start("borg").logs("waiting for the job shop")
	acme.logs("waiting for the job shop")

	server.restart()
	d.setConnection(fmt.Sprintf(`{"urls": ["wss://%s"]}`, webSocket), "jobshop")
	d.reachAgreement()
	acme.exits(0, "reconnected")
	borg.exits(0, "reconnected")
	if acmes.tunnels.Load() < 2 || borgs.tunnels.Load() < 2 {
		t.Errorf("the proxies made %d and %d tunnels", acmes.tunnels.Load(), borgs.tunnels.Load())
	}
}

func TestKitsWithAWebSocketURLAreServed(t *testing.T) {
	t.Parallel()
	for _, server := range []string{"parley broker", "nats-server"} {
		t.Run(server, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "tiny"), 1)
			d.initAgain("--broker-url", "wss://"+hostAndPort(d.urls[0]))
			reload := func() {}
			if server == "nats-server" {
				reload = d.ownNATS(installedNATS, "").reloads
			} else {
				d.start("broker").logs("wss://")
			}
			d.addCora()
			reload()
			d.startConsumers()
			d.reachAgreement()
		})
	}
}
