package agreement_test

import (
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func signed(t *testing.T, shop *schedule.Shop) *agreement.Result {
	r, _ := signedBy(t, shop)
	return r
}

func signedBy(t *testing.T, shop *schedule.Shop) (*agreement.Result, map[string]nkeys.KeyPair) {
	r := &agreement.Result{
		Version: agreement.VersionFor(shop), Negotiation: "n", Problem: shop.Digest(), Mechanism: "ladder", Keys: map[string]string{},
		Schedule: shop.Rows(shop.Decode(shop.RandomChromosome(rand.New(rand.NewPCG(1, 1))))),
	}
	identities := map[string]nkeys.KeyPair{}
	for _, party := range shop.Parties() {
		identities[party], _ = nkeys.CreateUser()
		r.Keys[party], _ = identities[party].PublicKey()
	}
	for party, identity := range identities {
		signature, err := r.Sign(shop, party, identity)
		if err == nil {
			err = r.AddSignature(shop, party, signature)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return r, identities
}

func TestAnyChangeFailsVerification(t *testing.T) {
	shop := shoptest.Classic(3, 2, 2, 1)
	if r := signed(t, shop); r.Verify(shop, r.Keys) != nil {
		t.Fatal(r.Verify(shop, r.Keys))
	}
	for name, c := range map[string]struct {
		spoil func(*agreement.Result)
		want  string
	}{
		"a later start that is still feasible": {func(r *agreement.Result) {
			last := &r.Schedule[0]
			for i := range r.Schedule {
				if r.Schedule[i].End > last.End {
					last = &r.Schedule[i]
				}
			}
			last.Start, last.End = last.Start+1, last.End+1
		}, `the signature of "c0" does not match`},
		"an infeasible start": {func(r *agreement.Result) { r.Schedule[0].Start-- }, "not feasible"},
		"another seed":        {func(r *agreement.Result) { r.Seed++ }, "does not match"},
		"a claim to be blind": {func(r *agreement.Result) { r.Blind = true }, "does not match"},
		"another problem":     {func(r *agreement.Result) { r.Problem = "x" }, "does not name this public problem"},
		"a missing signature": {func(r *agreement.Result) { delete(r.Signatures, "c1") }, `"c1" is missing`},
		"a stray signature":   {func(r *agreement.Result) { r.Signatures["c9"] = "" }, "not among the signers"},
		"a party left out":    {func(r *agreement.Result) { delete(r.Keys, "c1") }, "each party once"},
		"a party called absent": {func(r *agreement.Result) {
			delete(r.Keys, "c1")
			delete(r.Signatures, "c1")
			r.Absent = []string{"c1"}
		}, "does not match"},
	} {
		r := signed(t, shop)
		if c.spoil(r); r.Verify(shop, nil) == nil || !strings.Contains(r.Verify(shop, nil).Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, r.Verify(shop, nil), c.want)
		}
	}
}

func TestOnlyKnownKeysExposeAWholeForgery(t *testing.T) {
	shop := shoptest.Classic(3, 2, 2, 1)
	genuine, forged := signed(t, shop), signed(t, shop)
	if forged.Verify(shop, nil) != nil || forged.Verify(shop, genuine.Keys) == nil {
		t.Errorf("by its own keys: %v; by the known ones: %v", forged.Verify(shop, nil), forged.Verify(shop, genuine.Keys))
	}
}

func TestASignatureCoversTheUnitsThatAnOperationNeeds(t *testing.T) {
	p := shoptest.Classic(1, 1, 1, 1).Problem
	p.Version = 2
	p.Machines = append(p.Machines, "setter-1", "setter-2")
	p.Groups = []schedule.Group{{Name: "setter", First: 1, Count: 2}}
	p.Jobs[0].Steps = []schedule.Step{{Needs: []int{1}}}
	shop := shoptest.Must(p)

	r := signed(t, shop)
	if err := r.Verify(shop, r.Keys); err != nil {
		t.Fatal(err)
	}
	other := map[schedule.Names]schedule.Names{schedule.NamesOf("setter-1"): schedule.NamesOf("setter-2"), schedule.NamesOf("setter-2"): schedule.NamesOf("setter-1")}
	r.Schedule[0].With = other[r.Schedule[0].With]
	if err := r.Verify(shop, r.Keys); err == nil || !strings.Contains(err.Error(), "does not match") {
		t.Errorf("with another setter: %v", err)
	}
}

func TestTheTimeOfAnAgreementCannotBeChanged(t *testing.T) {
	shop := shoptest.Classic(3, 2, 2, 1)
	r, identities := signedBy(t, shop)
	at := time.Date(2027, 1, 4, 9, 30, 15, 500, time.FixedZone("", 3600))
	if err := r.Date(shop, at, identities[schedule.ShopParty]); err != nil {
		t.Fatal(err)
	}
	data, _ := r.Bytes()
	if read, err := agreement.Parse(data); err != nil || read.Verify(shop, r.Keys) != nil || !strings.Contains(string(data), `"agreed_at":"2027-01-04T08:30:15Z"`) {
		t.Fatalf("%s does not read back: %v", data, err)
	}
	for name, spoil := range map[string]func(*agreement.Result){
		"another time":       func(r *agreement.Result) { r.AgreedAt = r.AgreedAt.Add(time.Millisecond) },
		"no time":            func(r *agreement.Result) { r.AgreedAt = time.Time{} },
		"no stamp":           func(r *agreement.Result) { r.Stamp = "" },
		"a consumer's stamp": func(r *agreement.Result) { _ = r.Date(shop, at, identities["c0"]) },
	} {
		spoilt := *r
		if spoil(&spoilt); spoilt.Verify(shop, nil) == nil {
			t.Errorf("%s passes", name)
		}
	}
}

func TestResultsWithOtherSignersAreNotTheSameAgreementInEitherOrder(t *testing.T) {
	all := signed(t, shoptest.Classic(3, 2, 2, 1))
	fewer := *all
	fewer.Absent = []string{"c1"}
	fewer.Keys = maps.Clone(all.Keys)
	delete(fewer.Keys, "c1")
	for _, err := range []error{agreement.SameAgreement(all, &fewer), agreement.SameAgreement(&fewer, all)} {
		if err == nil || !strings.Contains(err.Error(), `"c1" has signed one`) {
			t.Errorf("got %v", err)
		}
	}
}
