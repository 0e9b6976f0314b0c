package broker

import (
	"fmt"
	"path/filepath"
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
	// There is no min_version, which nats-server 2.9 does not know. The agents insist on TLS 1.3 themselves.
	secure := fmt.Sprintf("cert_file: %q, key_file: %q, timeout: %g", certificateFile, privateKeyFile, handshakePatience.Seconds())
	var text strings.Builder
	if self.webSocket {
		fmt.Fprintf(&text, "listen: %q\n", unusedListener)
		fmt.Fprintf(&text, "websocket {\n  listen: %q\n  tls {%s}\n}\n", self.listen(), secure)
	} else {
		fmt.Fprintf(&text, "listen: %q\n", self.listen())
	}
	fmt.Fprintf(&text, "write_deadline: %q\n", writePatience)
	fmt.Fprintf(&text, "tls {%s}\ninclude %q\n", secure, usersConfig)
	if len(addresses) == 1 {
		return text.String()
	}
	var routes []string
	for other, a := range addresses {
		if other != node {
			routes = append(routes, "nats://"+a.route().String())
		}
	}
	fmt.Fprintf(&text, "cluster {\n  name: %s\n  listen: %q\n  no_advertise: true\n", clusterName, self.route().listen())
	fmt.Fprintf(&text, "  tls {%s, ca_file: %q}\n  routes: %s\n}\n", secure, certificateFile, list(routes))
	return text.String()
}

func list(items []string) string { return `["` + strings.Join(items, `", "`) + `"]` }
