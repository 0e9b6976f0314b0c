package broker

import (
	"bufio"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"
)

// proxyPatience allows a proxy to look the broker up, and to reach it.
const proxyPatience = 5 * time.Second

var defaultProxyPorts = map[string]string{"http": "80", "https": "443"}

var errBadProxy = errors.New("it should look like http://proxy.example.com:3128, or http://USER:PASSWORD@proxy.example.com:3128")

// parseProxy does not quote a wrong URL, which may hold a password.
func parseProxy(text string) (*url.URL, error) {
	proxy, err := url.Parse(text)
	if err != nil || defaultProxyPorts[proxy.Scheme] == "" || proxy.Hostname() == "" {
		return nil, errBadProxy
	}
	return proxy, nil
}

// proxyFor returns nil for a direct connection. HTTPS_PROXY counts only for
// wss://, since it is often set on machines that reach a tls:// broker directly.
func (a access) proxyFor(broker address) (*url.URL, error) {
	if a.proxy != nil || !broker.webSocket {
		return a.proxy, nil
	}
	proxy, err := http.ProxyFromEnvironment(&http.Request{URL: &url.URL{Scheme: "https", Host: broker.String()}})
	if err != nil || proxy != nil && defaultProxyPorts[proxy.Scheme] == "" {
		return nil, fmt.Errorf("HTTPS_PROXY: %w", errBadProxy)
	}
	return proxy, nil
}

// proxyRefusal is the status with which a proxy turns a tunnel down.
type proxyRefusal int

func (status proxyRefusal) Error() string {
	text := fmt.Sprintf("it answers %d %s", int(status), http.StatusText(int(status)))
	switch status {
	case http.StatusProxyAuthRequired:
		return text + "; give it a user and a password, as in http://USER:PASSWORD@HOST:PORT"
	case http.StatusForbidden:
		return text + "; many proxies allow only port 443, where the broker can serve wss://"
	}
	return text
}

// isLasting reports whether asking again would get the same answer.
func (status proxyRefusal) isLasting() bool {
	return status == http.StatusProxyAuthRequired || status == http.StatusForbidden || status == http.StatusMethodNotAllowed
}

// tunnel reaches target through an HTTP proxy, which sees only TLS pass.
func tunnel(proxy *url.URL, target string) (net.Conn, error) {
	conn, err := dialProxy(proxy)
	if err != nil {
		return nil, fmt.Errorf("the proxy %s: %w", proxy.Host, err)
	}
	incoming := bufio.NewReader(conn)
	if err := askForTunnel(conn, incoming, proxy.User, target); err != nil {
		_ = conn.Close()
		return nil, fmt.Errorf("the proxy %s: %w", proxy.Host, err)
	}
	return tunnelled{Conn: conn, incoming: incoming}, nil
}

func dialProxy(proxy *url.URL) (net.Conn, error) {
	port := proxy.Port()
	if port == "" {
		port = defaultProxyPorts[proxy.Scheme]
	}
	dialer := &net.Dialer{Timeout: proxyPatience}
	if proxy.Scheme == "https" {
		return tls.DialWithDialer(dialer, "tcp", net.JoinHostPort(proxy.Hostname(), port), nil)
	}
	return dialer.Dial("tcp", net.JoinHostPort(proxy.Hostname(), port))
}

func askForTunnel(conn net.Conn, incoming *bufio.Reader, user *url.Userinfo, target string) error {
	request := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: target}, Host: target, Header: http.Header{}}
	if user != nil {
		password, _ := user.Password()
		request.Header.Set("Proxy-Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	if err := conn.SetDeadline(time.Now().Add(proxyPatience)); err != nil {
		return err
	}
	if err := request.Write(conn); err != nil {
		return err
	}
	response, err := http.ReadResponse(incoming, request) //nolint:bodyclose // the body is the tunnel
	if err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		return proxyRefusal(response.StatusCode)
	}
	return nil
}

// tunnelled keeps the broker's greeting, which may have arrived together with the proxy's answer.
type tunnelled struct {
	net.Conn
	incoming io.Reader
}

func (t tunnelled) Read(p []byte) (int, error) { return t.incoming.Read(p) }
