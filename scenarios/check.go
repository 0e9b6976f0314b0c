package scenarios

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/schedule"
)

// Reading is what [Check] understood. As JSON it is the content of the files,
// with tables written out and times as numbers. It holds private terms.
type Reading struct {
	// Warnings point to what is valid, but probably not meant.
	Warnings []string

	shop      *schedule.Shop // nil for a private file on its own
	jobShop   *jobShopForm
	consumers map[string]*consumerForm
	uses      []input.Use
}

// Check reads a scenario's folder or one party's file. A private file that lies
// in a scenario is matched with that scenario's public file.
func Check(path string) (*Reading, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, input.PathError(path, err)
	}
	c := checker{load: loader{checking: true}, Reading: &Reading{consumers: map[string]*consumerForm{}}}
	if info.IsDir() {
		err = c.checkFolder(path)
	} else {
		err = c.checkFile(path)
	}
	if err != nil {
		return nil, err
	}
	c.Warnings = c.load.warnings()
	c.uses = c.load.uses()
	return c.Reading, nil
}

// MarshalJSON leaves out the warnings, so equal scenarios give equal bytes.
func (r *Reading) MarshalJSON() ([]byte, error) {
	out := struct {
		Version   int                      `json:"version"`
		Digest    string                   `json:"digest,omitempty"`
		Public    *publicForm              `json:"public,omitempty"`
		JobShop   *jobShopForm             `json:"jobshop,omitempty"`
		Consumers map[string]*consumerForm `json:"consumers,omitempty"`
	}{Version: r.version(), JobShop: r.jobShop, Consumers: r.consumers}
	if r.shop != nil {
		out.Digest = r.shop.Digest()
		out.Public = formOfPublic(r.shop)
	}
	return json.Marshal(out)
}

// version returns the highest of the files' versions.
func (r *Reading) version() int {
	highest := 1
	if r.shop != nil {
		highest = max(highest, r.shop.Version)
	}
	if r.jobShop != nil {
		highest = max(highest, r.jobShop.Version)
	}
	for _, consumer := range r.consumers {
		highest = max(highest, consumer.Version)
	}
	return highest
}

// checker fills in a Reading.
type checker struct {
	load loader
	*Reading
}

func (c *checker) checkFolder(dir string) error {
	s, err := c.load.scenario(dir)
	if err != nil {
		return err
	}
	c.shop = s.Shop
	c.jobShop = formOfJobShop(s.Shop, s.JobShop)
	for _, consumer := range s.Consumers {
		c.consumers[consumer.Name] = formOfConsumer(s.Shop, consumer)
	}
	return nil
}

// checkFile tells whose file it is by its name, or else by its keys.
func (c *checker) checkFile(path string) error {
	if input.IsTableName(path) {
		return fmt.Errorf("%s: to check a table, check the YAML file that names it", path)
	}
	absolute, err := filepath.Abs(path)
	switch {
	case err != nil:
		return input.PathError(path, err)
	case filepath.Base(filepath.Dir(absolute)) == ConsumersFolder:
		return c.checkConsumer(path, filepath.Join(filepath.Dir(path), "..", PublicFile))
	case filepath.Base(path) == JobShopFile:
		return c.checkJobShop(path)
	case filepath.Base(path) == PublicFile:
		return c.checkPublic(path)
	}
	doc, err := input.ReadYAML(path)
	if err != nil {
		return err
	}
	objective := doc.Root().Lookup("objective")
	hasMachines := doc.Root().Lookup("machines").Present()
	jobs := doc.Root().Lookup("jobs")
	switch {
	case !objective.Present() && (hasMachines || jobs.IsList() || jobs.IsScalar() || doc.Root().Lookup("workbook").Present()):
		return c.checkPublic(path)
	case hasMachines || isOnlyForTheShop(objective):
		return c.checkJobShop(path)
	}
	return c.checkConsumer(path, "")
}

// isOnlyForTheShop reports whether v names an objective that the job shop may have, and no consumer.
func isOnlyForTheShop(v input.Value) bool {
	return readAims(v, shopObjectives).any(func(o *catalogue.Objective) bool { return o.JobCost == nil })
}

func (c *checker) checkPublic(path string) (err error) {
	c.shop, err = c.load.public(path)
	return err
}

// findShop loads the public file that goes with a private one, if there is any.
func (c *checker) findShop(path string) error {
	if _, err := os.Stat(path); err == nil {
		return c.checkPublic(path)
	}
	return nil
}

func (c *checker) checkJobShop(path string) error {
	if err := c.findShop(filepath.Join(filepath.Dir(path), PublicFile)); err != nil {
		return err
	}
	file, err := c.load.jobShopFile(path)
	if err != nil {
		return err
	}
	if c.shop == nil {
		c.jobShop = file.form()
		return file.doc.Err()
	}
	jobShop, err := file.bind(c.shop)
	c.jobShop = formOfJobShop(c.shop, jobShop)
	return err
}

func (c *checker) checkConsumer(path, publicPath string) error {
	if err := c.findShop(publicPath); err != nil {
		return err
	}
	file, err := c.load.consumerFile(path)
	if err != nil {
		return err
	}
	if c.shop == nil {
		file.warnOfDatesAlone(schedule.Clock{})
		c.consumers[consumerfile.Owner(path, nil)] = file.form()
		return file.doc.Err()
	}
	name := consumerfile.Owner(path, c.shop.Consumers)
	consumer, err := file.bind(c.shop, name, c.load.outlook)
	c.consumers[name] = formOfConsumer(c.shop, consumer)
	return err
}
