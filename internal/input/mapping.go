package input

import (
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"
)

// Pair is one entry of a mapping.
type Pair struct{ Key, Value Value }

// Pairs returns the entries of a mapping whose keys are the user's own, in the
// file's order, followed by those that it takes over with the merge key "<<".
func (v Value) Pairs() []Pair {
	if v.IsNull() || !v.is(yaml.MappingNode, "a mapping of keys to values") {
		return nil
	}
	return v.appendPairs(nil, map[string]bool{})
}

// appendPairs adds v's entries, but for those whose key is taken.
func (v Value) appendPairs(pairs []Pair, taken map[string]bool) []Pair {
	var merged []Value
	lines := make(map[string]int, len(v.node.Content)/2)
	for entry := range slices.Chunk(v.node.Content, 2) {
		key := v.child(entry[0], "a key")
		name := key.Spelling()
		value := v.child(entry[1], fmt.Sprintf("%.60s", name))
		line, repeated := lines[name]
		switch {
		case !key.is(yaml.ScalarNode, "a single value"):
		case key.node.Tag == "!!merge" && value.IsList():
			merged = append(merged, value.List()...)
		case key.node.Tag == "!!merge":
			merged = append(merged, value)
		case repeated:
			key.Errorf("%s is given twice, first on line %d", Quote(name), line)
		default:
			lines[name] = key.Line()
			if !taken[name] {
				pairs = append(pairs, Pair{key, value})
				taken[name] = true
			}
		}
	}
	for _, source := range merged {
		if source.is(yaml.MappingNode, "a mapping, to be merged") {
			pairs = source.appendPairs(pairs, taken)
		}
	}
	return pairs
}

// Fields is a mapping with a fixed set of keys, or a row of a table.
type Fields struct {
	Value
	values   map[string]Value
	misspelt []string // keys that an unknown key probably meant
}

// Fields reads a mapping that may hold the known keys and no other.
func (v Value) Fields(known ...string) Fields {
	f := Fields{Value: v, values: make(map[string]Value, len(known))}
	for _, pair := range v.Pairs() {
		key := pair.Key.Text()
		if slices.Contains(known, key) {
			f.values[key] = pair.Value
			continue
		}
		pair.Key.Errorf("unknown key %s%s", Quote(key), v.hintOrChoices(key, known))
		if !v.doc.full() {
			f.misspelt = append(f.misspelt, nearest(key, known))
		}
	}
	return f
}

// Lookup returns one key's value and leaves the other keys unchecked. It serves
// to read a key that decides what the others are.
func (v Value) Lookup(key string) Value {
	for _, pair := range v.Pairs() {
		if pair.Key.Spelling() == key {
			return pair.Value
		}
	}
	return Value{}
}

// Get returns the value of an optional key. An empty or null one is absent.
func (f Fields) Get(key string) Value {
	if v := f.values[key]; v.Present() && !isNull(v.node) {
		return v
	}
	return Value{}
}

// Default gives a key that has no value another.
func (f Fields) Default(key string, v Value) {
	if !f.Get(key).Present() && v.Present() {
		f.values[key] = v
	}
}

// Lacks reports whether a key has no value, and no mistake so far explains why.
func (f Fields) Lacks(key string) bool {
	isMapping := f.IsNull() || f.IsMapping()
	return isMapping && !f.Get(key).Present() && !slices.Contains(f.misspelt, key)
}

// Need returns the value of a key, and records a mistake if it has none.
func (f Fields) Need(key string) Value {
	v := f.values[key]
	switch {
	case v.Present() && isNull(v.node) && v.InTable():
		v.Errorf("%s is empty", key)
		return Value{}
	case v.Present() && isNull(v.node) && v.node.Value == "":
		v.Errorf("%s has no value", key)
		return Value{}
	case !v.Present() && f.InTable():
		f.AlsoErrorf("the row has no %s", key)
	case !v.Present() && f.Lacks(key):
		f.AlsoErrorf("key %q is missing", key)
	}
	return v
}

// CheckVersion refuses a file whose optional "version" is not from 1 to newest.
// Call it first: a newer file's other mistakes may be none.
func (d *Document) CheckVersion(newest int) error {
	v := d.Root().Lookup("version")
	if v.IsNull() {
		v.Errorf("version has no value")
	}
	switch version := v.Int(); {
	case version > newest:
		return fmt.Errorf("%s:%d: the file has version %d, but this Parley reads up to version %d; install a newer one",
			d.file.name, v.Line(), version, newest)
	case version < 1 && newest == 1:
		v.Errorf("version must be 1")
	case version < 1:
		v.Errorf("version must be from 1 to %d", newest)
	}
	return nil
}
