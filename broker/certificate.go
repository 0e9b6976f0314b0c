package broker

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/parley/parley/internal/storage/atomicfile"
)

// tlsName is in every certificate that Parley makes. Kits trust that one
// certificate under this name, so a broker can move without new kits.
const tlsName = "parley-broker"

// ensureCertificate returns the broker's certificate, and makes it if there is none.
func ensureCertificate(dir string, addresses []address) ([]byte, error) {
	path := filepath.Join(dir, certificateFile)
	if exists(path) {
		return os.ReadFile(path)
	}
	if err := os.MkdirAll(dir, folderMode); err != nil {
		return nil, err
	}
	key, err := ensurePrivateKey(filepath.Join(dir, privateKeyFile))
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: tlsName},
		DNSNames:  []string{tlsName},
		NotBefore: time.Now().AddDate(0, 0, -1), // the parties' clocks may lag
		NotAfter:  time.Now().AddDate(10, 0, 0),
		KeyUsage:  x509.KeyUsageDigitalSignature,
		// The nodes of a cluster are each other's clients.
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	for _, a := range addresses {
		if ip := net.ParseIP(a.host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, a.host)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
	return certificate, atomicfile.Write(path, certificate, publicMode)
}

func ensurePrivateKey(path string) (*ecdsa.PrivateKey, error) {
	if exists(path) {
		return readPrivateKey(path)
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	der, err := x509.MarshalECPrivateKey(key)
	if err != nil {
		return nil, err
	}
	return key, atomicfile.Write(path, pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: der}), secretMode)
}

func readPrivateKey(path string) (*ecdsa.PrivateKey, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if block, _ := pem.Decode(text); block != nil {
		if key, err := x509.ParseECPrivateKey(block.Bytes); err == nil {
			return key, nil
		}
	}
	return nil, &os.PathError{Op: "reading the key in", Path: path, Err: os.ErrInvalid}
}
