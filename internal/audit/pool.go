package audit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/schedule"
)

// findRecordings returns each negotiation in the folders once, in their order. All must be one party's.
func findRecordings(dirs []string, onlyLatest bool) (all []*recording.Recording, err error) {
	for _, dir := range dirs {
		found, err := recording.All(dir)
		if err != nil {
			return nil, err
		}
		if onlyLatest {
			found = found[len(found)-1:]
		}
		for _, rec := range found {
			all = slices.DeleteFunc(all, func(other *recording.Recording) bool { return other.Header == rec.Header })
			all = append(all, rec)
		}
	}
	if len(all) == 0 {
		return nil, errors.New("there is no recording to audit")
	}
	for _, rec := range all {
		if first := all[0]; rec.Party != first.Party {
			return nil, fmt.Errorf("%s holds a recording of %s, and %s one of %s; only one party's can be pooled", first.Dir, first.Party, rec.Dir, rec.Party)
		}
	}
	return all, nil
}

// poolable returns the recordings that can be joined with the last that has a
// public problem, which is the subject of the report, and why the others cannot.
func poolable(all []*recording.Recording) (kept []*recording.Recording, leftOut []string, err error) {
	var subject *schedule.Shop
	for _, rec := range all {
		if err := rec.ReadShop(); err != nil {
			return nil, nil, err
		}
		if rec.Shop != nil {
			subject = rec.Shop
		}
	}
	for _, rec := range all {
		if reason := obstacle(rec.Shop, subject); reason != "" {
			leftOut = append(leftOut, fmt.Sprintf("negotiation %s in %s: %s", rec.Negotiation, rec.Dir, reason))
		} else {
			kept = append(kept, rec)
		}
	}
	return kept, leftOut, nil
}

func obstacle(shop, subject *schedule.Shop) string {
	switch {
	case shop == nil:
		return "it ends before its first schedule"
	case shop.Clock.Unit != subject.Clock.Unit:
		return "its times are in another unit than those of the last"
	case shop.Clock.Start.IsZero() != subject.Clock.Start.IsZero():
		return "of it and the last, only one has dates"
	}
	return ""
}

// jobName identifies a job across negotiations.
type jobName struct{ consumer, job string }

func jobNames(shop *schedule.Shop) (names []jobName) {
	for _, job := range shop.Jobs {
		names = append(names, jobName{shop.Consumers[job.Consumer], job.Name})
	}
	return names
}

// union returns the subject with the consumers and jobs that only the other recordings have, after its own, and
// each job's index in it. Those jobs have their part in the rankings, so they need terms. Nothing decodes this shop.
func union(subject *schedule.Shop, recordings []*recording.Recording) (*schedule.Shop, map[jobName]int, error) {
	p := subject.Problem
	p.Consumers = slices.Clone(p.Consumers)
	p.Jobs = slices.Clone(p.Jobs)
	p.Shares = nil
	index := map[jobName]int{}
	for job, name := range jobNames(subject) {
		index[name] = job
	}
	for _, rec := range recordings {
		for _, name := range jobNames(rec.Shop) {
			if _, known := index[name]; known {
				continue
			}
			if !slices.Contains(p.Consumers, name.consumer) {
				p.Consumers = append(p.Consumers, name.consumer)
			}
			index[name] = len(p.Jobs)
			p.Jobs = append(p.Jobs, schedule.Job{
				Name:       fmt.Sprintf("pooled job %d", len(p.Jobs)),
				Consumer:   slices.Index(p.Consumers, name.consumer),
				Operations: subject.Jobs[0].Operations[:1],
			})
		}
	}
	if len(p.Jobs) == len(subject.Jobs) {
		return subject, index, nil
	}
	shop, err := schedule.New(p)
	if err != nil {
		return nil, nil, fmt.Errorf("the negotiations cannot be pooled, since their jobs do not fit into one shop: %w", err)
	}
	return shop, index, nil
}
