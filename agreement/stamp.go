package agreement

import (
	"encoding/base64"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/schedule"
)

// Date notes when the result was agreed, over a further signature of the job shop's.
// The parties' own signatures cannot cover that: they may be given days apart.
func (r *Result) Date(shop *schedule.Shop, at time.Time, identity nkeys.KeyPair) error {
	plan, err := r.Check(shop)
	if err != nil {
		return err
	}
	r.AgreedAt = at.UTC().Truncate(time.Second)
	stamp, err := identity.Sign(r.dated(r.statement(shop, plan)))
	r.Stamp = base64.StdEncoding.EncodeToString(stamp)
	return err
}

func (r *Result) dated(statement []byte) []byte {
	return fmt.Appendf(nil, "%s at %s", statement, r.AgreedAt.UTC().Format(time.RFC3339Nano))
}

// verifyStamp passes a result that does not say when it was agreed.
func (r *Result) verifyStamp(statement []byte) error {
	if r.AgreedAt.IsZero() && r.Stamp == "" {
		return nil
	}
	stamp, err := base64.StdEncoding.Strict().DecodeString(r.Stamp)
	if err != nil || verify(r.dated(statement), schedule.ShopParty, r.Keys[schedule.ShopParty], stamp) != nil {
		return errors.New("the job shop's stamp does not match the result and the time of its agreement")
	}
	return nil
}
