package broker

import (
	"fmt"
	"net"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/storage/atomicfile"
)

const usersConfig = "users.conf"

// writeConfig writes what an organisation's own nats-server needs to do the
// embedded broker's job: one file for each node, and the users that they share.
func (r *roster) writeConfig(dir string) error {
	addresses, err := parseURLs(r.URLs)
	if err != nil {
		return err
	}
	users, err := r.accountsConfig()
	if err != nil {
		return err
	}
	files := map[string]string{usersConfig: users}
	for node := range addresses {
		name := "nats-server.conf"
		if len(addresses) > 1 {
			name = fmt.Sprintf("nats-server-%d.conf", node+1)
		}
		files[name] = fmt.Sprintf("# Start in this folder: nats-server -c %s\n%s", name, nodeConfig(addresses, node))
		if r.hasQueue() {
			files[name] += queueConfig()
		}
	}
	for name, text := range files {
		const header = "# parley init and parley revoke rewrite this file.\n"
		if err := atomicfile.Write(filepath.Join(dir, name), []byte(header+text), publicMode); err != nil {
			return err
		}
	}
	return nil
}

func nodeConfig(addresses []address, node int) string {
	self := addresses[node]
	keyPair := fmt.Sprintf("cert_file: %q, key_file: %q", certificateFile, privateKeyFile)
	text := fmt.Sprintf("listen: %q\ntls {%s}\ninclude %q\n", self.listen(), keyPair, usersConfig)
	if len(addresses) == 1 {
		return text
	}
	var routes []string
	for other, a := range addresses {
		if other != node {
			a = a.route()
			routes = append(routes, "nats://"+net.JoinHostPort(a.host, strconv.Itoa(a.port)))
		}
	}
	return text + fmt.Sprintf("cluster {\n  name: parley\n  listen: %q\n  no_advertise: true\n  tls {%s, ca_file: %q}\n  routes: %s\n}\n",
		self.route().listen(), keyPair, certificateFile, list(routes))
}

// route is where the node meets the others: 2,000 ports up, as 6222 is from 4222.
func (a address) route() address { return address{host: a.host, port: a.port + 2000} }

// listen keeps a loopback broker off the network; any other listens on every
// interface, since its public name may not be an address of its own.
func (a address) listen() string {
	host := "0.0.0.0"
	if ip := net.ParseIP(a.host); ip.IsLoopback() {
		host = a.host
	} else if a.host == "localhost" {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, strconv.Itoa(a.port))
}

func list(items []string) string { return `["` + strings.Join(items, `", "`) + `"]` }
