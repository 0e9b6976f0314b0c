package live

import (
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// guard decides who gets an answer.
//
// The secret is the first part of each private path. A cookie would not do:
// browsers send it to every port of a host, and so to other users' servers.
type guard struct {
	secret string
	// host is the one that the page was told to listen on.
	host       string
	isLoopback bool
}

// protect sets the headers that keep an answer from other sites and from caches.
func protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Cache-Control", "no-store")
		h.Set("Content-Security-Policy", "frame-ancestors 'none'; base-uri 'none'; form-action 'none'")
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "no-referrer")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("X-Frame-Options", "DENY")
		next.ServeHTTP(w, r)
	})
}

// private admits the page's own reader only, and takes the secret off the path.
func (g guard) private(next http.Handler) http.Handler {
	next = http.StripPrefix("/"+g.secret, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		given, _, hasRest := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch {
		case !g.knows(r.Host):
			http.Error(w, unknownHost, http.StatusForbidden)
		case isFromElsewhere(r):
			http.Error(w, "This page answers no other site. Paste its address into the address bar.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(given), []byte(g.secret)) != 1 || !hasRest:
			http.Error(w, "Open the whole address that the agent printed when it started, up to its last slash.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

const unknownHost = "This server does not go by that name. Use its IP address, or the name that --http gave."

// public admits operators. Off loopback, a scraper may know the machine by any name.
func (g guard) public(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.isLoopback && !g.knows(r.Host) {
			http.Error(w, unknownHost, http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// knows refuses a name that another site could have pointed at this machine. Any port will do, for a tunnel.
func (g guard) knows(hostAndPort string) bool {
	host := (&url.URL{Host: hostAndPort}).Hostname()
	_, err := netip.ParseAddr(host)
	return err == nil || strings.EqualFold(host, "localhost") || strings.EqualFold(host, g.host)
}

// isFromElsewhere applies to reading too, which [http.CrossOriginProtection] would let pass.
func isFromElsewhere(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" && site != "none" && site != "same-origin" {
		return true
	}
	origin := r.Header.Get("Origin")
	return origin != "" && origin != "http://"+r.Host && origin != "https://"+r.Host
}
