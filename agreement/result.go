// Package agreement is the outcome of a negotiation: the result that every
// party keeps, and the signatures that bind them to it.
package agreement

import (
	"time"

	"github.com/parley/parley/schedule"
)

// Version is the version of the result format for a version 1 shop.
const Version = 1

// NewestVersion is the newest version of the result format that this package reads.
const NewestVersion = 2

// extendedVersion is that of every discreet or renegotiated result, whatever its shop.
const extendedVersion = 2

// VersionFor returns the version of a shop's results, unless they are discreet. From 2 on, rows name the
// units that an operation needs, and the signatures cover them.
func VersionFor(shop *schedule.Shop) int {
	if shop != shop.Public() {
		return extendedVersion
	}
	return max(Version, shop.Version)
}

// Result is the content of result.json. Every party gets a copy, so it holds
// no cost and no ranking.
type Result struct {
	Version     int    `json:"version"`
	Negotiation string `json:"negotiation"` // a UUID
	Problem     string `json:"problem"`     // the public problem's digest
	Mechanism   string `json:"mechanism"`
	Blind       bool   `json:"blind,omitempty"`
	Seed        uint64 `json:"seed"`
	// Rounds counts GDOA's generations, or the rounds of the ladder's climb.
	Rounds int `json:"rounds"`
	// Candidates counts the schedules that every party ranked.
	Candidates int `json:"candidates"`
	// ClosedEarly is set if a time limit or an interrupt cut the search short.
	ClosedEarly bool `json:"closed_early,omitempty"`
	// Renegotiation is nil unless the result replaces another. In JSON its fields stand among the result's own.
	*Renegotiation
	// Discreet is nil unless the negotiation was discreet.
	Discreet *Discreet `json:"discreet,omitempty"`
	// Absent names the consumers that fell silent. They have not signed.
	Absent   []string       `json:"absent,omitempty"`
	Schedule []schedule.Row `json:"schedule"`
	// Keys and Signatures hold each signer's public nkey and signature, by party.
	Keys       map[string]string `json:"keys"`
	Signatures map[string]string `json:"signatures"`
	// AgreedAt is when the job shop had the last signature, by its own clock, and
	// Stamp its signature of that. A result from an earlier Parley has neither.
	AgreedAt time.Time `json:"agreed_at,omitzero"`
	Stamp    string    `json:"stamp,omitempty"`
}
