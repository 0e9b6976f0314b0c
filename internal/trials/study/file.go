package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/trial"
)

const fileVersion = 1

// ReadSpec reads an experiment's YAML file, which may name the given mechanisms.
func ReadSpec(path string, mechanisms []trial.Mechanism) (Spec, error) {
	known, err := names(mechanisms)
	if err != nil {
		return Spec{}, err
	}
	doc, err := input.ReadYAML(path)
	if err != nil {
		return Spec{}, err
	}
	if err := doc.CheckVersion(fileVersion); err != nil {
		return Spec{}, err
	}
	top := doc.Root().Fields("version", "preset", "shops", "instances", "scenarios", "sample", "mechanisms", "customers", "seeds", "effort")
	spec := parsed(top.Get("preset"), Preset)
	if shops := top.Get("shops"); shops.Present() {
		spec.Shops = nil
		for _, group := range shops.NonEmptyList() {
			spec.Shops = append(spec.Shops, readGroup(group, top.Get("instances").Present()))
		}
	}
	beside := func(name string) (string, error) {
		if filepath.IsAbs(name) {
			return name, nil
		}
		return filepath.Join(filepath.Dir(path), name), nil
	}
	spec.Instances = parsed(top.Get("instances"), beside)
	spec.Scenarios = each(top.Get("scenarios"), beside)
	spec.Mechanisms = each(top.Get("mechanisms"), func(name string) (string, error) { return name, checkMechanism(name, known) })
	spec.Customers = each(top.Get("customers"), customer.Parse)
	spec.Sample = count(top.Get("sample"))
	if seeds := top.Get("seeds"); seeds.Present() {
		spec.Seeds = count(seeds)
	}
	if effort := top.Get("effort"); effort.Present() {
		spec.Effort = effort.Number()
		if err := CheckEffort(spec.Effort); err != nil {
			effort.Errorf("%v", err)
		}
	}
	return spec, doc.Err()
}

func readGroup(v input.Value, haveFiles bool) Group {
	fields := v.Fields("jobs", "machines", "consumers", "count", "real")
	group := Group{Consumers: numbers(fields.Need("consumers"))}
	group.Real = parsed(fields.Get("real"), parseSwitch)
	if group.Real {
		if machines := fields.Get("machines"); machines.Present() {
			machines.Errorf("a real shop's machines follow from its jobs, so leave this out")
		}
		group.Jobs = count(fields.Need("jobs"))
		group.Count = count(fields.Get("count"))
	} else if !haveFiles || fields.Get("jobs").Present() || fields.Get("machines").Present() || fields.Get("count").Present() {
		group.Jobs = count(fields.Need("jobs"))
		group.Machines = numbers(fields.Need("machines"))
		group.Count = count(fields.Get("count"))
	}
	return group
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes":
		return true, nil
	case "false", "no":
		return false, nil
	}
	return false, fmt.Errorf("this should be true or false, not %s", input.Quote(text))
}

func numbers(v input.Value) []int { return slices.Concat(each(v, ParseNumbers)...) }

// count reads a whole number from 1 up, or 0 if the value is absent.
func count(v input.Value) int {
	n := v.Int()
	if v.Present() && n < 1 {
		v.Errorf("this should be at least 1, not %d", n)
	}
	return n
}

// each parses the items of a list, or a single value.
func each[T any](v input.Value, parse func(string) (T, error)) (all []T) {
	if v.IsScalar() {
		return []T{parsed(v, parse)}
	}
	for _, item := range v.NonEmptyList() {
		all = append(all, parsed(item, parse))
	}
	return all
}

func parsed[T any](v input.Value, parse func(string) (T, error)) (value T) {
	if text := v.Text(); v.OK() {
		var err error
		if value, err = parse(text); err != nil {
			v.Errorf("%v", err)
		}
	}
	return value
}
