package consent

import (
	"encoding/json"
	"fmt"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

// Offer is what the shop asks a consumer to sign. A party that knows
// nothing of floors reads it as the result alone.
type Offer struct {
	agreement.Result
	Floor *Floor `json:"floor,omitempty"`
}

// ParseOffer reads the content of a request to sign.
func ParseOffer(data []byte) (*Offer, error) {
	return jsonfile.Parse[Offer]("the result", data, agreement.NewestVersion)
}

// Bytes returns the offer as it goes in a request to sign.
func (o *Offer) Bytes() ([]byte, error) { return json.Marshal(o) }

// Floor is a schedule under which no party is to be better off than under the agreement.
type Floor struct {
	// FIFO stands for first come, first served, which each party works out for itself.
	FIFO bool `json:"fifo,omitempty"`
	// Previous says that the Schedule is the agreement in force, carried on. A party that has the whole of that works it out too.
	Previous bool           `json:"previous,omitempty"`
	Schedule []schedule.Row `json:"schedule,omitempty"`
}

// Outcome returns what the floor comes to in a shop, or nil if f is nil.
func (f *Floor) Outcome(shop *schedule.Shop) (*schedule.Outcome, error) {
	if f == nil {
		return nil, nil
	}
	if f.FIFO {
		return shop.Outcome(shop.DecodeRest(fifo.Dispatch(shop).Chromosome)), nil
	}
	plan, err := shop.FromRows(f.Schedule)
	if err != nil {
		return nil, fmt.Errorf("the floor does not fit the shop: %w", err)
	}
	return shop.Outcome(plan), nil
}
