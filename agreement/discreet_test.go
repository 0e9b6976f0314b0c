package agreement_test

import (
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

// wholeAndPart returns an unsigned discreet result, and the part of its consumer c0.
func wholeAndPart(t *testing.T, shop *schedule.Shop) (whole, part *agreement.Result) {
	whole = signed(t, shop)
	whole.Signatures = nil
	excerpt, err := shop.Excerpt(0)
	if err == nil {
		err = whole.Commit(shop)
	}
	if err != nil {
		t.Fatal(err)
	}
	return whole, whole.Part(excerpt)
}

func TestAWholeThatDisownsAPartsSignerIsAnotherAgreement(t *testing.T) {
	shop := shoptest.Classic(3, 2, 2, 1)
	for name, disown := range map[string]func(*agreement.Result){
		"absent": func(r *agreement.Result) {
			delete(r.Keys, "c0")
			r.Absent = []string{"c0"}
		},
		"another key": func(r *agreement.Result) { r.Keys["c0"] = r.Keys["c1"] },
	} {
		whole, part := wholeAndPart(t, shop)
		if err := agreement.SameAgreement(whole, part); err != nil {
			t.Fatal(err)
		}
		disown(whole)
		for _, err := range []error{agreement.SameAgreement(whole, part), agreement.SameAgreement(part, whole)} {
			if err == nil || !strings.Contains(err.Error(), `"c0"`) {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}

func TestAPartHasNoSalt(t *testing.T) {
	_, part := wholeAndPart(t, shoptest.Classic(3, 2, 2, 1))
	excerpt, err := part.ShopOf(nil)
	if err == nil {
		_, err = part.Check(excerpt)
	}
	if err != nil {
		t.Fatal(err)
	}
	part.Discreet.Salt = "unsigned"
	if _, err := part.Check(excerpt); err == nil {
		t.Error("it passes with a field that no signature covers")
	}
}
