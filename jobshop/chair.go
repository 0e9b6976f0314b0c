package jobshop

import (
	"path/filepath"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// chair is one run of the agent, which chairs one negotiation.
type chair struct {
	Config
	shop      *schedule.Shop // resumed, in a renegotiation
	sequel    *sequel        // nil unless this is one
	archive   archive.Archive
	labels    scenarios.Labels
	terms     scenarios.JobShop
	standards consent.Standards
	store     *store
	network   *network
	live      *live.Page // nil without HTTP
	log       zerolog.Logger
	stage     string // as last announced
}

// newChair fills in the config's defaults, and reads the shop's files.
func newChair(config Config) (c *chair, err error) {
	kit := config.Kit
	if err := kit.Require(broker.JobShop); err != nil {
		return nil, err
	}
	c = &chair{Config: config.withDefaults()}
	if err := c.check(); err != nil {
		return nil, err
	}
	public, err := scenarios.ReadPublic(filepath.Join(kit.Dir, scenarios.PublicFile))
	if err != nil {
		return nil, err
	}
	if err := c.readShop(public); err != nil {
		return nil, err
	}
	if c.terms, err = scenarios.LoadJobShop(filepath.Join(kit.Dir, scenarios.JobShopFile), c.shop); err != nil {
		return nil, err
	}
	if c.standards, err = standardsOf(c.shop, c.terms, kit.Dir); err != nil {
		return nil, err
	}
	return c, c.Check(c.shop)
}

func (c *chair) readShop(public *scenarios.Public) (err error) {
	c.shop = public.Shop
	c.labels = public.Labels
	if c.Renegotiation == nil {
		return nil
	}
	if c.archive, err = archive.Open(c.Kit.Dir, c.Out, c.Renegotiation.From); err != nil {
		return err
	}
	if c.sequel, err = c.readSequel(public); err != nil {
		return err
	}
	c.shop = c.sequel.Shop
	return nil
}

// standardsOf returns what the shop signs by, and what it ranks by, which may be blurred.
func standardsOf(shop *schedule.Shop, terms scenarios.JobShop, kit string) (consent.Standards, error) {
	stance := func(terms scenarios.JobShop) consent.Stance {
		return consent.Stance{Judge: objective.ByCost(objective.JobShop(shop, terms)), Limits: objective.JobShopLimits(terms)}
	}
	declared := terms
	if terms.Blur.Weight > 0 {
		secret, err := blur.Open(kit)
		if err != nil {
			return consent.Standards{}, err
		}
		declared = secret.JobShop(shop, terms)
	}
	return consent.NewStandards(shop, stance(terms), stance(declared)), nil
}
