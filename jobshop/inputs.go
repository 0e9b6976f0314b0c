package jobshop

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
)

// inputs returns all that decides the schedule, under names that fit an error message.
// It leaves out what is at its default, so that a later release may add settings.
func (c *chair) inputs() map[string]string {
	inputs := map[string]string{"public problem": c.shop.Digest(), "jobshop.yaml": digest(c.terms), "mechanism": c.Mechanism}
	set := func(name string, isSet bool, value string) {
		if isSet {
			inputs[name] = value
		}
	}
	set("seed", c.Seed != 0, digest(c.Seed))
	set("number of rounds", c.Rounds != 0, digest(c.Rounds))
	set("batch", c.Batch != 0, digest(c.Batch))
	set("number of rungs", c.Rungs != 0, digest(c.Rungs))
	set("delay", c.Delay != nil && *c.Delay > 0, digest(c.Delay))
	set("mode, blind or open", c.Blind, "blind")
	set("mode, discreet or not", c.Discreet, "discreet")
	set("floor", c.Floor != nil, digest(c.Floor))
	set("floor", c.FloorGDOA, GDOA)
	set("floor", c.FloorFIFO, "fifo")
	set("set of GDOA parameters", c.Evolution != nil, digest(c.Evolution))
	if s := c.sequel; s != nil {
		past, _ := c.shop.Past()
		inputs["agreement to replace"] = s.Previous.Digest()
		inputs["time for now, or progress"] = digest(past)
		set("freeze", s.freeze > 0, digest(s.freeze))
		set("floor", s.FloorPrevious, "previous")
		set("choice of a calm or a fresh plan", s.Afresh, "afresh")
	}
	return inputs
}

func digest[T any](value T) string {
	data, _ := json.Marshal(value) // the values are checked, finite and plain
	return fmt.Sprintf("%x", sha256.Sum256(data))
}

// difference names the first input that differs, or is empty.
func difference(a, b map[string]string) (first string) {
	for _, inputs := range []map[string]string{a, b} {
		for name := range inputs {
			if a[name] != b[name] && (first == "" || name < first) {
				first = name
			}
		}
	}
	return first
}
