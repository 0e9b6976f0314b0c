package agreement_test

import (
	"fmt"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/schedule"
)

// Both parties sign a result. Any later change shows, even one that leaves the schedule feasible.
func Example() {
	shop, err := schedule.New(schedule.Problem{
		Clock:     schedule.Clock{PerUnit: 1},
		Machines:  []string{"saw"},
		Consumers: []string{"acme"},
		Jobs:      []schedule.Job{{Name: "axle", Operations: []schedule.Operation{{{Machine: 0, Duration: 3}}}}},
	})
	check(err)

	// In earnest each party has only its own identity, and the others' keys: see broker.Kit.
	identities := map[string]nkeys.KeyPair{}
	keys := map[string]string{}
	for _, party := range shop.Parties() {
		identities[party], err = nkeys.CreateUser()
		check(err)
		keys[party], err = identities[party].PublicKey()
		check(err)
	}

	result := &agreement.Result{
		Version:  agreement.VersionFor(shop),
		Problem:  shop.Digest(),
		Schedule: []schedule.Row{{Job: "axle", Operation: 1, Machine: "saw", Start: 0, End: 3}},
		Keys:     keys,
	}
	for party, identity := range identities {
		signature, err := result.Sign(shop, party, identity)
		check(err)
		check(result.AddSignature(shop, party, signature))
	}
	fmt.Println(result.Verify(shop, keys))

	result.Schedule[0].Start++
	result.Schedule[0].End++
	fmt.Println(result.Verify(shop, keys))
	// Output:
	// <nil>
	// the signature of "acme" does not match the result
	// the signature of "jobshop" does not match the result
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
