package main

import (
	"crypto/tls"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/storage/jsonfile"
)

// kitSummary is what check says of a kit, apart from a private file in it.
type kitSummary struct {
	Role     string   `json:"role"`
	Name     string   `json:"name,omitempty"`
	URLs     []string `json:"urls"`
	Discreet bool     `json:"discreet,omitempty"`
	Members  []string `json:"members,omitempty"` // whom a broker admits

	privateFile string // empty if the role has none
}

// readKit returns nil if the path is no kit.
func readKit(dir string) (*kitSummary, error) {
	switch {
	case holds(dir, "kit.json"):
		return readMemberKit(dir)
	case holds(dir, "members.json"):
		return readBrokerKit(dir)
	case holds(filepath.Join(dir, "broker"), "members.json") && !holds(dir, "public.yaml"):
		return nil, fmt.Errorf("%s holds several kits; check one of them, such as %s", dir, filepath.Join(dir, "jobshop"))
	}
	return nil, nil
}

func holds(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

func readMemberKit(dir string) (*kitSummary, error) {
	kit, err := broker.OpenKit(dir)
	if err != nil {
		return nil, err
	}
	summary := &kitSummary{Role: string(kit.Role), Name: kit.Name, URLs: kit.URLs, Discreet: kit.Discreet}
	if kit.Role != broker.Consumer && kit.Role != broker.JobShop {
		return summary, nil
	}
	file := kit.Name + ".yaml"
	if !holds(dir, file) {
		return nil, fmt.Errorf("%s: the kit lacks its owner's private file; add %s to it", dir, file)
	}
	if kit.Role == broker.JobShop && !holds(dir, "public.yaml") {
		return nil, fmt.Errorf("%s: the job shop's kit lacks public.yaml", dir)
	}
	summary.privateFile = filepath.Join(dir, file)
	return summary, nil
}

func readBrokerKit(dir string) (*kitSummary, error) {
	const version = 1
	roster, err := jsonfile.Read[struct {
		URLs    []string        `json:"urls"`
		Members []broker.Member `json:"members"`
	}](filepath.Join(dir, "members.json"), version)
	if err != nil {
		return nil, err
	}
	if _, err := tls.LoadX509KeyPair(filepath.Join(dir, "broker.crt"), filepath.Join(dir, "broker.key")); err != nil {
		return nil, fmt.Errorf("%s: the broker's certificate and key: %w", dir, err)
	}
	summary := &kitSummary{Role: "broker", URLs: roster.URLs}
	for _, member := range roster.Members {
		summary.Members = append(summary.Members, member.Name)
	}
	return summary, nil
}

func (k *kitSummary) print(w io.Writer) error {
	var err error
	if urls := strings.Join(k.URLs, ", "); k.Name == "" {
		_, err = fmt.Fprintf(w, "The kit of the broker at %s, which admits %s.\n", urls, strings.Join(k.Members, ", "))
	} else {
		_, err = fmt.Fprintf(w, "The kit of %s %q, for the broker at %s.\n", k.Role, k.Name, urls)
	}
	if k.Discreet && err == nil {
		_, err = fmt.Fprintln(w, "It is discreet: each consumer is told only of its own jobs.")
	}
	return err
}
