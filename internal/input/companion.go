package input

import "go.yaml.in/yaml/v3"

// Companion returns an empty document that reads dates, numbers and code pages
// as d does. It serves input that goes with d but is not named in it.
func (d *Document) Companion() *Document {
	return &Document{
		file:   d.file,
		hints:  hints{page: d.hints.page, dates: d.hints.dates, decimal: d.hints.decimal},
		faulty: map[*yaml.Node]bool{},
	}
}

// Argument returns a text from the command line as a value. Messages begin with its flag.
func (d *Document) Argument(flag, text string) Value {
	file := &source{name: flag, dates: d.file.dates}
	return Value{doc: d, file: file, node: &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}, label: "the value"}
}

// TableAt reads the table in a file, wherever that lies.
func (d *Document) TableAt(path string, form Form) (*Table, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	file := d.parseTables(path, data)
	if file == nil {
		return nil, d.Err()
	}
	return d.readTable(file, form), nil
}
