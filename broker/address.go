package broker

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	// routeOffset is from a node's port to the one on which it meets the others, as from 4222 to 6222.
	routeOffset = 2000
	// webSocketPort is that of HTTPS, which firewalls leave open.
	webSocketPort = 443
)

// address is where one node of the broker can be reached.
type address struct {
	host      string
	port      int
	webSocket bool
}

func parseURLs(urls []string) ([]address, error) {
	if len(urls) == 0 {
		return nil, errors.New("the broker has no URL")
	}
	addresses := make([]address, len(urls))
	for i, text := range urls {
		var err error
		if addresses[i], err = parseURL(text); err != nil {
			return nil, err
		}
		if addresses[i].webSocket != addresses[0].webSocket {
			return nil, fmt.Errorf("broker URLs %q and %q are of two kinds; several URLs are a cluster's nodes, and all or none must be wss://", urls[0], text)
		}
	}
	return addresses, nil
}

func parseURL(text string) (address, error) {
	u, err := url.Parse(text)
	if err != nil || !slices.Contains([]string{"tls", "nats", "wss"}, u.Scheme) || u.Hostname() == "" {
		return address{}, fmt.Errorf("broker URL %q should look like tls://broker.example.com:4222 or wss://broker.example.com:443", text)
	}
	a := address{host: u.Hostname(), port: server.DEFAULT_PORT, webSocket: u.Scheme == "wss"}
	if a.webSocket {
		a.port = webSocketPort
	}
	if u.Port() != "" {
		port, err := strconv.ParseUint(u.Port(), 10, 16)
		if err != nil {
			return address{}, fmt.Errorf("broker URL %q has a port past 65535", text)
		}
		a.port = int(port)
	}
	return a, nil
}

func parseHostPort(text string) (address, error) {
	host, portText, _ := net.SplitHostPort(text) // a failure leaves no port
	port, err := strconv.ParseUint(portText, 10, 16)
	if err != nil {
		return address{}, fmt.Errorf("the address %q should look like 0.0.0.0:4222", text)
	}
	return address{host: host, port: int(port)}, nil
}

func (a address) String() string { return net.JoinHostPort(a.host, strconv.Itoa(a.port)) }

// route is where the node meets the others.
func (a address) route() address { return address{host: a.host, port: a.port + routeOffset} }

// listen keeps a loopback broker off the network; any other listens on every
// interface, since its public name may not be an address of its own.
func (a address) listen() address {
	switch {
	case a.host == "localhost":
		a.host = "127.0.0.1"
	case !net.ParseIP(a.host).IsLoopback():
		a.host = "0.0.0.0"
	}
	return a
}
