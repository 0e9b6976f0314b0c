package live

import (
	"fmt"
	"net"
	"strconv"
	"strings"
)

const loopback = "127.0.0.1"

// CheckAddress fails as [Start] would, for a parent whose child is to serve the page.
func CheckAddress(address string) error {
	listener, _, err := listen(address)
	if err != nil {
		return err
	}
	return listener.Close()
}

// listen takes HOST:PORT, :PORT or PORT. Without a host it listens on loopback, not on every interface.
func listen(address string) (listener net.Listener, host string, err error) {
	port := address
	if strings.Contains(address, ":") {
		host, port, err = net.SplitHostPort(address)
	}
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return nil, "", fmt.Errorf("the live page needs an address such as 127.0.0.1:8080, or a port from 0 to 65535, not %q", address)
	}
	if host == "" {
		host = loopback
	}
	if listener, err = net.Listen("tcp", net.JoinHostPort(host, port)); err != nil {
		return nil, "", fmt.Errorf("the live page cannot be served: %w", err)
	}
	return listener, host, nil
}

// ownAddress returns where a browser on this machine finds the listener, and whether nobody else can.
func ownAddress(listener net.Listener) (address string, isLoopback bool) {
	bound := *listener.Addr().(*net.TCPAddr)
	isLoopback = bound.IP.IsLoopback()
	if bound.IP.IsUnspecified() {
		bound.IP = net.ParseIP(loopback)
	}
	return bound.String(), isLoopback
}
