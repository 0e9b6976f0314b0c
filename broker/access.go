package broker

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/jsonfile"
)

// longestNonce is over three times a real one, and shorter than any agreement's signed text.
const longestNonce = 48

// access is a kit's connection.json: what its owner needs to reach the broker
// from its own network. The owner writes it, and [Issue] leaves it alone.
type access struct {
	URLs           []string `json:"urls"`
	HandshakeFirst bool     `json:"handshake_first"`
	Proxy          string   `json:"proxy"`
	// These name files, from the kit's folder.
	Certificate string `json:"certificate"`
	Key         string `json:"key"`
	Credentials string `json:"credentials"`

	proxy *url.URL
}

var accessSettings = []string{"version", "urls", "handshake_first", "proxy", "certificate", "key", "credentials"}

func readAccess(dir string) (access, error) {
	path := filepath.Join(dir, accessFile)
	if !exists(path) {
		return access{}, nil
	}
	settings, err := jsonfile.ReadForeign[map[string]json.RawMessage](path, kitVersion)
	if err != nil {
		return access{}, err
	}
	for _, name := range slices.Sorted(maps.Keys(*settings)) {
		if !slices.Contains(accessSettings, name) {
			return access{}, fmt.Errorf("%s: there is no setting %q%s", path, name, input.DidYouMean(name, accessSettings))
		}
	}
	a, err := jsonfile.ReadForeign[access](path, kitVersion)
	if err != nil {
		return access{}, err
	}
	for _, file := range []*string{&a.Certificate, &a.Key, &a.Credentials} {
		if *file != "" && !filepath.IsAbs(*file) {
			*file = filepath.Join(dir, *file)
		}
	}
	if err := a.check(); err != nil {
		return access{}, fmt.Errorf("%s: %w", path, err)
	}
	return *a, nil
}

func (a *access) check() (err error) {
	if len(a.URLs) > 0 {
		if _, err := parseURLs(a.URLs); err != nil {
			return fmt.Errorf(`"urls": %w`, err)
		}
	}
	if a.Proxy != "" {
		if a.proxy, err = parseProxy(a.Proxy); err != nil {
			return fmt.Errorf(`"proxy": %w`, err)
		}
	}
	if (a.Certificate == "") != (a.Key == "") {
		return errors.New(`"certificate" and "key" go together, though both may name one file`)
	}
	if a.Certificate != "" {
		if _, err := a.clientCertificate(); err != nil {
			return fmt.Errorf(`"certificate" and "key": %w`, err)
		}
	}
	if a.Credentials != "" {
		if _, _, err := a.credentials(); err != nil {
			return fmt.Errorf(`"credentials": %w`, err)
		}
	}
	return nil
}

func (a access) clientCertificate() (tls.Certificate, error) {
	certificate, err := input.ReadFile(a.Certificate)
	if err != nil {
		return tls.Certificate{}, err
	}
	key, err := input.ReadFile(a.Key)
	if err != nil {
		return tls.Certificate{}, err
	}
	pair, err := tls.X509KeyPair(certificate, key)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("%s and %s: %w", a.Certificate, a.Key, err)
	}
	return pair, nil
}

func (a access) credentials() (token string, user nkeys.KeyPair, err error) {
	text, err := input.ReadFile(a.Credentials)
	if err != nil {
		return "", nil, err
	}
	token, badToken := nkeys.ParseDecoratedJWT(text)
	user, badSeed := nkeys.ParseDecoratedUserNKey(text)
	// The parser takes any text for the token, and a bare seed must not be sent as one.
	if badToken != nil || badSeed != nil || !isJWT(token) {
		return "", nil, fmt.Errorf("%s: this is not a .creds file, with a user's JWT and then its seed", a.Credentials)
	}
	return token, user, nil
}

func isJWT(text string) bool {
	return strings.Count(text, ".") == 2 && !strings.ContainsAny(text, " \r\n")
}

// securityOptions read their files at each dial, so a renewed one needs no restart.
func (k *Kit) securityOptions(webSocket bool) []nats.Option {
	var clientCertificate nats.TLSCertHandler
	if k.access.Certificate != "" {
		clientCertificate = k.access.clientCertificate
	}
	options := []nats.Option{
		nats.Secure(&tls.Config{MinVersion: tls.VersionTLS13, ServerName: k.tlsName}),
		nats.ClientTLSConfig(clientCertificate, k.authorities),
		k.proofOfIdentity(),
	}
	if k.access.HandshakeFirst && !webSocket { // which always starts with TLS
		options = append(options, nats.TLSHandshakeFirst())
	}
	return options
}

// authorities returns nil, for the system's, if the kit has no certificate.
func (k *Kit) authorities() (*x509.CertPool, error) {
	path := filepath.Join(k.Dir, certificateFile)
	if !exists(path) {
		return nil, nil
	}
	certificates, err := readCertificates(path)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	pool.AppendCertsFromPEM(certificates)
	return pool, nil
}

func (k *Kit) proofOfIdentity() nats.Option {
	if k.access.Credentials == "" {
		return nats.Nkey(k.Key, func(nonce []byte) ([]byte, error) { return signNonce(k.Identity, nonce) })
	}
	token := func() (string, error) {
		token, _, err := k.access.credentials()
		return token, err
	}
	sign := func(nonce []byte) ([]byte, error) {
		_, user, err := k.access.credentials()
		if err != nil {
			return nil, err
		}
		return signNonce(user, nonce)
	}
	return nats.UserJWT(token, sign)
}

// signNonce proves an identity to the broker. The same key may sign agreements,
// so a broker must not be able to pass one off as a nonce: they are longer.
func signNonce(identity nkeys.KeyPair, nonce []byte) ([]byte, error) {
	if len(nonce) > longestNonce {
		return nil, errors.New("the broker asks for a signature on something other than a nonce")
	}
	return identity.Sign(nonce)
}
