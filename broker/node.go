package broker

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	clusterName = "parley"
	// handshakePatience is long because hundreds of members may shake hands at once on a small machine.
	handshakePatience = 20 * time.Second
	// writePatience replaces the server's 10 s, in which all that waits for a member must reach it.
	// In this time a link of 1 Mbit/s takes all of the 64 MB that may wait.
	writePatience = 10 * time.Minute
)

// unusedListener is for plain NATS on a node whose URL is wss://. The server needs one, but no member does.
var unusedListener = address{host: "127.0.0.1", port: server.RANDOM_PORT}

// Node says how [StartNode] serves a broker's kit. The zero value serves the kit's first URL.
type Node struct {
	// Number says which of the kit's URLs is this machine's, counted from 1.
	// By default it is the one that Listen matches, or else the first.
	Number int
	// Listen is the host:port for that URL's members; by default its port on every interface.
	Listen string
	// WebSocket is a host:port on which to serve wss:// as well.
	WebSocket string
}

// place is a [Node] that has been checked against the kit's URLs.
type place struct {
	nodes     []address
	number    int
	listen    address
	webSocket *address // nil if none is served
}

func (p place) own() address { return p.nodes[p.number-1] }

func (n Node) place(urls []string) (p place, err error) {
	if p.nodes, err = parseURLs(urls); err != nil {
		return place{}, err
	}
	if n.Number < 0 || n.Number > len(urls) {
		return place{}, fmt.Errorf("there is no node %d: the kit's nodes are numbered 1 to %d", n.Number, len(urls))
	}
	p.number = max(n.Number, 1)
	p.listen = p.own().listen()
	if n.Listen != "" {
		if p.listen, err = parseHostPort(n.Listen); err != nil {
			return place{}, err
		}
		if n.Number == 0 {
			p.number = nodeAt(p.listen, p.nodes)
		}
	}
	switch {
	case p.own().webSocket && n.WebSocket != "":
		return place{}, fmt.Errorf("the kit's URL %s is served over WebSocket already", urls[p.number-1])
	case p.own().webSocket:
		p.webSocket = new(p.listen)
		p.listen = unusedListener
	case n.WebSocket != "":
		webSocket, err := parseHostPort(n.WebSocket)
		if err != nil {
			return place{}, err
		}
		p.webSocket = &webSocket
	}
	return p, nil
}

// nodeAt returns the number of the node with that address, or with that port, or else 1.
func nodeAt(listen address, nodes []address) int {
	index := slices.IndexFunc(nodes, func(a address) bool { return a.String() == listen.String() })
	if index < 0 {
		index = slices.IndexFunc(nodes, func(a address) bool { return a.port == listen.port })
	}
	return max(index, 0) + 1
}

func (p place) serverOptions(dir string) (*server.Options, error) {
	certificate, err := tls.LoadX509KeyPair(filepath.Join(dir, certificateFile), filepath.Join(dir, privateKeyFile))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	secure := &tls.Config{MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{certificate}}
	options := &server.Options{
		Host:          p.listen.host,
		Port:          serverPort(p.listen),
		NoSigs:        true,
		TLSConfig:     secure,
		TLSTimeout:    handshakePatience.Seconds(),
		AuthTimeout:   handshakePatience.Seconds(),
		WriteDeadline: writePatience,
	}
	if p.webSocket != nil {
		options.Websocket = server.WebsocketOpts{
			Host:             p.webSocket.host,
			Port:             serverPort(*p.webSocket),
			TLSConfig:        secure.Clone(),
			HandshakeTimeout: handshakePatience,
			AuthTimeout:      handshakePatience.Seconds(),
		}
	}
	if len(p.nodes) > 1 {
		err = p.joinCluster(options)
	}
	return options, err
}

func serverPort(a address) int {
	if a.port == 0 {
		return server.RANDOM_PORT
	}
	return a.port
}

func (p place) joinCluster(options *server.Options) error {
	// The server ignores a route to itself. With all of them listed, nodes meet even if two take the same number.
	for _, node := range p.nodes {
		if node.port == 0 || node.route().port > math.MaxUint16 {
			return fmt.Errorf("node %s needs a port from 1 to %d, since the nodes meet %d ports up", node, math.MaxUint16-routeOffset, routeOffset)
		}
		options.Routes = append(options.Routes, &url.URL{Scheme: "nats", Host: node.route().String()})
	}
	listen := p.own().route().listen()
	options.Cluster = server.ClusterOpts{
		Name:        clusterName,
		Host:        listen.host,
		Port:        listen.port,
		NoAdvertise: true,
		TLSConfig:   onlyWithItself(options.TLSConfig),
		TLSTimeout:  handshakePatience.Seconds(),
		AuthTimeout: handshakePatience.Seconds(),
	}
	return nil
}

// onlyWithItself admits a peer only if it holds the very same certificate and key. A node sees
// every room, so neither a host's name nor another certificate from the same authority will do.
func onlyWithItself(own *tls.Config) *tls.Config {
	mutual := own.Clone()
	mutual.ClientAuth = tls.RequireAnyClientCert
	mutual.InsecureSkipVerify = true // VerifyConnection takes its place
	mutual.VerifyConnection = func(state tls.ConnectionState) error {
		if len(state.PeerCertificates) == 0 || !bytes.Equal(state.PeerCertificates[0].Raw, own.Certificates[0].Certificate[0]) {
			return errors.New("the other node has another " + certificateFile + "; each node needs a copy of the same kit")
		}
		return nil
	}
	return mutual
}
