package audit

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// secrets has those of each party whose private file is at hand.
type secrets map[int]*secret

// loadSecrets reads the private files in a scenario or a kit, or one such file.
func (e *evidence) loadSecrets(path string, seed *uint64) (secrets, error) {
	shop := e.subject
	info, err := os.Stat(path)
	if err != nil {
		return nil, input.PathError(path, err)
	}
	parties := shop.Parties()
	if info.IsDir() {
		parties, err = partiesToScore(filepath.Join(path, scenarios.PublicFile), shop)
		if err != nil {
			return nil, err
		}
	}
	consumerFiles, _ := consumerfile.Find(filepath.Join(path, scenarios.ConsumersFolder), shop.Consumers) // else only by their names
	found := secrets{}
	for _, name := range parties {
		party := slices.Index(e.shop.Parties(), name)
		file := name + ".yaml"
		places := []string{cmp.Or(consumerFiles[name], filepath.Join(path, scenarios.ConsumersFolder, file)), filepath.Join(path, file)}
		if !info.IsDir() && info.Name() == file {
			places = []string{path}
		}
		for _, place := range places {
			if _, err := os.Stat(place); err != nil {
				continue
			}
			if found[party], err = e.loadSecret(place, party, seed); err != nil {
				return nil, err
			}
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s holds no private file of a party to this negotiation, such as %s.yaml", path, shop.Consumers[0])
	}
	return found, nil
}

// partiesToScore returns those whose files beside a public problem fit a recording's shop.
// It refuses the public problem of another scenario.
func partiesToScore(path string, recorded *schedule.Shop) ([]string, error) {
	public, err := scenarios.LoadPublic(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return recorded.Parties(), nil
	case err != nil:
		return nil, err
	case public.Digest() == recorded.Digest():
		return recorded.Parties(), nil
	case isExcerptOf(public, recorded):
		return recorded.Consumers, nil // the shop's file may name machines that the excerpt lacks
	}
	return nil, fmt.Errorf("%s is not the public problem of this recording, or of the last if there are several", path)
}

// isExcerptOf reports whether a shop is what a discreet negotiation shows a consumer of the whole.
func isExcerptOf(whole, shop *schedule.Shop) bool {
	consumer := slices.Index(whole.Consumers, shop.Consumers[0])
	if consumer < 0 {
		return false
	}
	excerpt, err := whole.Excerpt(consumer)
	return err == nil && excerpt.Digest() == shop.Digest()
}

func (e *evidence) loadSecret(path string, party int, seed *uint64) (*secret, error) {
	name := e.shop.Parties()[party]
	key, err := findBlurSecret(path, name, seed)
	if err != nil {
		return nil, err
	}
	if name == schedule.ShopParty {
		terms, err := scenarios.LoadJobShop(path, e.subject)
		if err != nil {
			return nil, err
		}
		return e.shopSecret(terms, key), nil
	}
	file, err := scenarios.ReadConsumer(path)
	if err != nil {
		return nil, err
	}
	terms, err := file.Bind(e.subject, name)
	if err != nil {
		return nil, err
	}
	return e.consumerSecret(party, terms, key), nil
}

// trueTheory has fill give each term of each aim its true values. The aims' own weights are left out, since none is scored.
func trueTheory(l layout, party int, aims scenarios.Mix, fill func(*catalogue.Objective, *term)) *theory {
	var parts []*theory
	for _, aim := range aims {
		th := l.form(party, catalogue.Named(aim.Objective))
		for _, t := range th.terms {
			t.weight = 1
			if hasItems(th.kind) {
				fill(th.kind, t)
			}
			if t.weight == 0 {
				t.shape = linear // so that it has no due date to find
			}
		}
		parts = append(parts, th)
	}
	return sumOf(parts...)
}

func consumerTheory(l layout, consumer int, terms scenarios.Consumer) *theory {
	listed := map[int]scenarios.JobTerms{} // a part that is left out has no weight
	for _, job := range terms.Jobs {
		listed[job.Job] = job
	}
	perUnit := float64(l.shop.Clock.PerUnit)
	return trueTheory(l, consumer, terms.Aims(), func(o *catalogue.Objective, t *term) {
		job := listed[t.column]
		t.weight = job.Weight
		t.due = job.Due * perUnit
		t.level = 1
		if o.Windowed && t.shape == early {
			t.weight = job.EarlyWeight
			t.due -= job.Window * perUnit
		}
	})
}

func shopTheory(l layout, terms scenarios.JobShop) *theory {
	rates := map[int]float64{} // by column
	for m, machine := range terms.Machines {
		rates[l.idle(m)] = machine.Idle
		rates[l.busy(m)] = machine.Processing
		rates[l.used(m)] = machine.Start
	}
	return trueTheory(l, len(l.shop.Consumers), terms.Aims(), func(_ *catalogue.Objective, t *term) { t.weight = rates[t.column] })
}
