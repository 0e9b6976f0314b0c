package broker

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
)

// The values of [Order.Authority] that name no file.
const (
	SystemAuthority = "system" // the authorities that each member's machine trusts
	ParleyAuthority = "parley" // the broker's own certificate, as at first
)

// trust is how a kit recognises its broker.
type trust struct {
	certificates []byte // the kit's broker.crt; without it, the system's authorities decide
	name         string // expected in the broker's certificate; if empty, the URL's host
}

// authorityRecord keeps an order's authority in the broker's kit, for later orders.
type authorityRecord struct {
	Version int `json:"version"`
	// Certificates are in PEM, or empty for the system's.
	Certificates string `json:"certificates"`
}

// trustPolicy decides the trust of each kit in an order.
type trustPolicy struct {
	pinned  trust // in the broker's very certificate
	usual   trust
	imposed bool // the usual trust also replaces one that a kit has of its own
}

func newTrustPolicy(order Order, brokerCertificate []byte) (trustPolicy, error) {
	policy := trustPolicy{imposed: order.Authority != ""}
	certificates, err := onlyCertificates(filepath.Join(order.BrokerDir, certificateFile), brokerCertificate)
	if err != nil {
		return trustPolicy{}, err
	}
	policy.pinned.certificates = certificates
	if leaf(certificates).VerifyHostname(tlsName) == nil {
		policy.pinned.name = tlsName
	}
	if err := keepAuthority(order); err != nil {
		return trustPolicy{}, err
	}
	policy.usual = policy.pinned
	if path := filepath.Join(order.BrokerDir, authorityFile); exists(path) {
		record, err := jsonfile.Read[authorityRecord](path, kitVersion)
		if err != nil {
			return trustPolicy{}, err
		}
		policy.usual = trust{certificates: []byte(record.Certificates)}
	} else if shop := slices.IndexFunc(order.Members, func(m Member) bool { return m.Role == JobShop }); shop >= 0 {
		// The kits were set up by hand, if at all, and the shop's is the one that stays with whoever runs init.
		policy.usual, err = policy.of(filepath.Join(order.Dir, order.Members[shop].Folder()))
	}
	return policy, err
}

// keepAuthority notes the order's authority in the broker's kit.
func keepAuthority(order Order) error {
	path := filepath.Join(order.BrokerDir, authorityFile)
	record := authorityRecord{Version: kitVersion}
	switch order.Authority {
	case "":
		return nil
	case ParleyAuthority:
		return atomicfile.Remove(path)
	case SystemAuthority:
	default:
		certificates, err := readCertificates(order.Authority)
		if err != nil {
			return err
		}
		record.Certificates = string(certificates)
	}
	return jsonfile.Write(path, record, publicMode)
}

// of returns the trust that the kit in dir is to have.
func (p trustPolicy) of(dir string) (trust, error) {
	record, err := jsonfile.Read[kitRecord](filepath.Join(dir, kitFile), discreetVersion)
	if err != nil || p.imposed {
		return p.usual, nil //nolint:nilerr // a kit that is new or damaged is written afresh
	}
	held := trust{name: record.TLSName}
	if path := filepath.Join(dir, certificateFile); exists(path) {
		if held.certificates, err = input.ReadFile(path); err != nil {
			return trust{}, err
		}
	}
	isOrganisations := held.name != tlsName || isForeign(held.certificates) && !bytes.Equal(held.certificates, p.pinned.certificates)
	if isOrganisations {
		return held, nil
	}
	return p.usual, nil
}

// isForeign reports whether a file starts with a certificate that Parley did not make.
func isForeign(certificates []byte) bool {
	first := leaf(certificates)
	return first.Raw != nil && first.Issuer.CommonName != tlsName
}

func (t trust) writeCertificates(kitDir string) error {
	path := filepath.Join(kitDir, certificateFile)
	if len(t.certificates) == 0 {
		return atomicfile.Remove(path)
	}
	return atomicfile.Write(path, t.certificates, publicMode)
}

func readCertificates(path string) ([]byte, error) {
	text, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return onlyCertificates(path, text)
}

// onlyCertificates drops all else from a PEM file, since a private key in it must not reach the kits.
func onlyCertificates(path string, text []byte) (certificates []byte, err error) {
	for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
		if _, err := x509.ParseCertificate(block.Bytes); err == nil {
			certificates = append(certificates, pem.EncodeToMemory(block)...)
		}
	}
	if certificates == nil {
		return nil, fmt.Errorf("%s: it holds no certificate in PEM form", path)
	}
	return certificates, nil
}

// leaf returns the first certificate of a PEM file, or an empty one.
func leaf(certificates []byte) *x509.Certificate {
	if block, _ := pem.Decode(certificates); block != nil {
		if certificate, err := x509.ParseCertificate(block.Bytes); err == nil {
			return certificate
		}
	}
	return new(x509.Certificate)
}
