package broker

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"

	"github.com/nats-io/nats.go"
)

var (
	// ErrRefused means that the broker does not accept the kit's key, or its credentials.
	ErrRefused = errors.New("the broker refuses this kit's key: it was revoked, or issued for another broker")
	// ErrDropped means that the broker ended a connection over something sent on it, such
	// as a message past a limit that has since been lowered. A new connection may well work:
	// the parley command starts its agent again, and a program of your own should too.
	ErrDropped = errors.New("the broker closed the connection")
)

// refusedCredentials is [ErrRefused] for a kit that presents a .creds file in place of its key.
type refusedCredentials struct{ path string }

func (r refusedCredentials) Error() string {
	return fmt.Sprintf("the broker refuses the credentials in %s: they have expired, were revoked, or are for another broker", r.path)
}

func (refusedCredentials) Is(target error) bool { return target == ErrRefused }

// lasting marks a failure to connect that only a person can end.
type lasting struct{ error }

func (l lasting) Unwrap() error { return l.error }

// explain words a failure to shake hands with the broker, and says what would help.
func (k *Kit) explain(err error) error {
	urls := strings.Join(k.URLs, ",")
	settings := filepath.Join(k.Dir, accessFile)
	_, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, isNotTLS := errors.AsType[tls.RecordHeaderError](err)
	switch {
	case isRefusal(err) && k.access.Credentials != "":
		return refusedCredentials{k.access.Credentials}
	case isRefusal(err):
		return ErrRefused
	case isUntrusted:
		return lasting{fmt.Errorf("%s is not the broker that this kit trusts: %w; if its certificate was replaced, ask its host for a new %s",
			urls, err, filepath.Join(k.Dir, certificateFile))}
	case errors.Is(err, nats.ErrSecureConnWanted):
		return lasting{fmt.Errorf("%s is not the broker that this kit trusts: %w", urls, err)}
	case isAlert(err, "certificate") && k.access.Certificate == "":
		return lasting{fmt.Errorf(`%s wants a client certificate (%w); set "certificate" and "key" in %s`, urls, err, settings)}
	case isAlert(err, "certificate"):
		return lasting{fmt.Errorf("%s refuses the client certificate %s: %w", urls, k.access.Certificate, err)}
	case isAlert(err, "protocol version"):
		return lasting{fmt.Errorf("%s does not offer TLS 1.3: %w", urls, err)}
	case isNotTLS:
		return lasting{fmt.Errorf(`%s does not start with TLS (%w); that port takes neither wss:// nor "handshake_first" in %s`, urls, err, settings)}
	case errors.Is(err, os.ErrDeadlineExceeded) && !k.access.HandshakeFirst && !strings.HasPrefix(urls, "wss:"):
		return fmt.Errorf(`it sends no greeting in time; if it expects TLS first, use wss:// or set "handshake_first" in %s`, settings)
	case errors.Is(err, nats.ErrNkeysNotSupported):
		return fmt.Errorf(`it admits nobody by key; have it include %s, or set "credentials" in %s`, usersConfig, settings)
	}
	return err
}

// isAlert reports whether the other side ended TLS with an alert about something. Go exports no type for those.
func isAlert(err error, about string) bool {
	failure, ok := errors.AsType[*net.OpError](err)
	return ok && failure.Op == "remote error" && strings.Contains(failure.Err.Error(), about)
}

func isRefusal(err error) bool {
	if err == nil {
		return false
	}
	text := strings.ToLower(err.Error()) // while connecting, the client passes on only the server's words
	return strings.Contains(text, nats.AUTHORIZATION_ERR) || strings.Contains(text, "authentication revoked") || strings.Contains(text, "authentication expired")
}
