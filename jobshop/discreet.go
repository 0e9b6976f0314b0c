package jobshop

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// discretion turns a request to all consumers into one for each, which tells of its own jobs alone.
// In a discreet negotiation nothing reaches a consumer in any other way.
type discretion struct {
	*chair
	excerpts []*schedule.Shop // by consumer
	decoder  batch.Decoder
}

// tailor returns one consumer's form of a request.
type tailor func(consumer int) (protocol.Message, error)

func newDiscretion(c *chair) (*discretion, error) {
	d := &discretion{chair: c, decoder: batch.NewDecoder(c.shop, timing.Completions)}
	for consumer, name := range c.shop.Consumers {
		excerpt, err := c.shop.Excerpt(consumer)
		if err != nil {
			return nil, fmt.Errorf("the orders of %q: %w", name, err)
		}
		d.excerpts = append(d.excerpts, excerpt)
	}
	return d, nil
}

func (d *discretion) encode(peers []*peer, request protocol.Message) (encoded [][]byte, err error) {
	formFor, err := d.tailorOf(request)
	if err != nil {
		return nil, err
	}
	for _, p := range peers {
		message, err := formFor(p.consumer)
		if err != nil {
			return nil, err
		}
		encoded = append(encoded, protocol.Encode(nil, message))
	}
	return encoded, nil
}

func (d *discretion) tailorOf(request protocol.Message) (tailor, error) {
	switch r := request.(type) {
	case *protocol.Invite:
		return d.invite(r), nil
	case *protocol.Nominate:
		ends := d.ends(len(r.Added), func(visit batch.Visit) { d.decoder.Chromosomes(r.Added, visit) })
		return func(consumer int) (protocol.Message, error) {
			return &protocol.NominateEnds{Held: r.Held, Rungs: r.Rungs, Added: ends[consumer]}, nil
		}, nil
	case *protocol.Rank:
		ends := d.ends(protocol.Candidates(r.Families), func(visit batch.Visit) { d.decoder.Families(r.Families, visit) })
		return func(consumer int) (protocol.Message, error) {
			return &protocol.RankEnds{Pool: r.Pool, ByCost: r.ByCost, Ends: ends[consumer]}, nil
		}, nil
	case *protocol.Sign:
		offer, err := consent.ParseOffer(r.Result)
		return func(consumer int) (protocol.Message, error) { return d.sign(offer, d.excerpts[consumer]) }, err
	case *protocol.Conclude:
		result, err := agreement.Parse(r.Result)
		return func(consumer int) (protocol.Message, error) { return d.conclude(result, d.excerpts[consumer]) }, err
	}
	return nil, fmt.Errorf("a %s message has no discreet form", request.Kind())
}

// ends decodes some candidates once, and deals their completion times out to the consumers.
func (d *discretion) ends(candidates int, decode func(batch.Visit)) []protocol.Ends {
	ends := make([]protocol.Ends, len(d.excerpts))
	for consumer, excerpt := range d.excerpts {
		ends[consumer] = protocol.Ends{Jobs: len(excerpt.Jobs), Times: make([]schedule.Time, 0, candidates*len(excerpt.Jobs))}
	}
	decode(func(out *schedule.Outcome) {
		for job, end := range out.JobEnd {
			own := &ends[d.shop.Jobs[job].Consumer]
			own.Times = append(own.Times, end)
		}
	})
	return ends
}

func (d *discretion) invite(whole *protocol.Invite) tailor {
	firstCome := d.ends(1, func(visit batch.Visit) {
		d.decoder.Chromosomes([]schedule.Chromosome{fifo.Dispatch(d.shop).Chromosome}, visit)
	})
	return func(consumer int) (protocol.Message, error) {
		problem, err := json.Marshal(d.excerpts[consumer].Public().Problem)
		invite := &protocol.Invite{
			Version:   protocol.NewestVersion,
			Requires:  []string{protocol.Discreet},
			Problem:   problem,
			Tally:     whole.Tally,
			GroupKey:  whole.GroupKey,
			FirstCome: firstCome[consumer].Times,
		}
		return invite, errors.Join(err, d.addSequel(invite, d.excerpts[consumer]))
	}
}

func (d *discretion) sign(whole *consent.Offer, excerpt *schedule.Shop) (protocol.Message, error) {
	offer := consent.Offer{Result: *whole.Part(excerpt)}
	if floor := whole.Floor; floor != nil {
		offer.Floor = &consent.Floor{FIFO: floor.FIFO, Previous: floor.Previous, Schedule: excerpt.RowsOf(floor.Schedule)}
	}
	data, err := offer.Bytes()
	return &protocol.Sign{Result: data}, err
}

// conclude signs the part, so that its consumer can prove it without the whole.
func (d *discretion) conclude(whole *agreement.Result, excerpt *schedule.Shop) (protocol.Message, error) {
	part := whole.Part(excerpt)
	if err := d.countersign(part, excerpt, whole.AgreedAt); err != nil {
		return nil, err
	}
	data, err := part.Bytes()
	return &protocol.Conclude{Result: data}, err
}
