package agreement

import (
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/schedule"
)

// Check returns the result's schedule if the result is about this shop, the
// schedule is feasible, and every party is either a signer or absent. It does
// not look at the signatures.
//
// The schedule of a renegotiation counts in the ticks of the shop that [Result.ShopOf] returns.
func (r *Result) Check(shop *schedule.Shop) (schedule.Schedule, error) {
	shop, err := r.resume(shop)
	if err != nil {
		return nil, err
	}
	version := VersionFor(shop)
	if r.Discreet != nil {
		version = extendedVersion
	}
	plan, err := shop.FromRows(r.Schedule)
	namesAnother := r.Problem != shop.Digest()
	switch {
	case err != nil && namesAnother:
		return nil, fmt.Errorf("the result does not name this public problem, and its schedule is not feasible here: %w", err)
	case err != nil:
		return nil, fmt.Errorf("the schedule is not feasible: %w", err)
	case namesAnother:
		return nil, errors.New("the result does not name this public problem, though its schedule is feasible here")
	case r.Version != version:
		return nil, fmt.Errorf("the result is of version %d, but this shop's are of version %d", r.Version, version)
	}
	if err := r.checkDiscreet(shop, plan); err != nil {
		return nil, err
	}
	listed := append(slices.Collect(maps.Keys(r.Keys)), r.Absent...)
	slices.Sort(listed)
	if !slices.Equal(listed, slices.Sorted(slices.Values(shop.Parties()))) || slices.Contains(r.Absent, schedule.ShopParty) {
		return nil, errors.New("the result does not list each party once, with a key or as an absent consumer")
	}
	return plan, nil
}

// Sign checks the result as [Result.Check] does, and returns the signature of
// a party, which the result must list with that identity's key.
func (r *Result) Sign(shop *schedule.Shop, party string, identity nkeys.KeyPair) ([]byte, error) {
	plan, err := r.Check(shop)
	if err != nil {
		return nil, err
	}
	if key, err := identity.PublicKey(); err != nil || r.Keys[party] != key {
		return nil, fmt.Errorf("the result does not list the key of %q", party)
	}
	statement, err := r.statementOf(party, shop, plan)
	if err != nil {
		return nil, err
	}
	return identity.Sign(statement)
}

// AddSignature records a party's signature, if it is valid.
func (r *Result) AddSignature(shop *schedule.Shop, party string, signature []byte) error {
	plan, err := r.Check(shop)
	if err != nil {
		return err
	}
	if err := r.verifySignature(party, shop, plan, signature); err != nil {
		return err
	}
	if r.Signatures == nil {
		r.Signatures = map[string]string{}
	}
	r.Signatures[party] = base64.StdEncoding.EncodeToString(signature)
	return nil
}

// Verify checks the result and every signature. The keys in a result are only
// claims: the signers are proven to be the parties only if known, which may be
// nil, gives their real keys.
func (r *Result) Verify(shop *schedule.Shop, known map[string]string) error {
	plan, err := r.Check(shop)
	if err != nil {
		return err
	}
	var faults []error
	for _, party := range slices.Sorted(maps.Keys(r.Keys)) {
		signature, err := base64.StdEncoding.Strict().DecodeString(r.Signatures[party])
		switch {
		case known != nil && known[party] != r.Keys[party]:
			faults = append(faults, fmt.Errorf("the key of %q is not one that is known to be theirs", party))
		case err != nil || len(signature) == 0:
			faults = append(faults, fmt.Errorf("the signature of %q is missing or damaged", party))
		default:
			faults = append(faults, r.verifySignature(party, shop, plan, signature))
		}
	}
	for _, party := range slices.Sorted(maps.Keys(r.Signatures)) {
		if _, listed := r.Keys[party]; !listed {
			faults = append(faults, fmt.Errorf("%q has signed, but is not among the signers", party))
		}
	}
	faults = append(faults, r.verifyStamp(r.statement(shop, plan)))
	return errors.Join(faults...)
}

func (r *Result) verifySignature(party string, shop *schedule.Shop, plan schedule.Schedule, signature []byte) error {
	statement, err := r.statementOf(party, shop, plan)
	if err != nil {
		return err
	}
	return verify(statement, party, r.Keys[party], signature)
}

func verify(statement []byte, party, key string, signature []byte) error {
	signer, err := nkeys.FromPublicKey(key)
	if err != nil || signer.Verify(statement, signature) != nil {
		return fmt.Errorf("the signature of %q does not match the result", party)
	}
	return nil
}
