package scenarios

import "github.com/parley/parley/internal/input"

// cornerHeading stands above the first column of a table with "from" down its side and "to" along its top.
const cornerHeading = "from/to"

func (r *publicReader) transportForm() input.Form {
	from := input.Column{Name: "from", Aliases: []string{"from machine", "origin", cornerHeading, "machine"}, Kind: input.OfNames}
	return input.Form{
		Key:    "transport",
		Sheets: []string{"transport times", "move times"},
		Columns: []input.Column{
			carried(r.knownMachine(from)),
			r.knownMachine(input.Column{Name: "to", Aliases: []string{"to machine", "destination"}, Kind: input.OfNames}),
			{Name: "time", Aliases: append(timed("transport", "move", "travel"), "duration"), Kind: input.OfLengths},
		},
		Matrix:     &input.Matrix{Across: "to", Values: "time", Down: "from", Known: r.machineNames.Names},
		MayBeEmpty: true,
	}
}

func (r *publicReader) readTransport(v input.Value) {
	lines := map[[2]int]int{}
	add := func(origin, destination, time input.Value) {
		from, fromKnown := r.machineNames.findGroup(origin)
		to, toKnown := r.machineNames.findGroup(destination)
		pair := [2]int{from.First, to.First}
		if line, repeated := lines[pair]; repeated && fromKnown && toKnown {
			time.Errorf("transport from %q to %q is given twice, first on line %d", from.Name, to.Name, line)
		} else if fromKnown && toKnown {
			lines[pair] = time.Line()
		}
		time = time.Called("transport time")
		r.transport = append(r.transport, draftTrip{from.First, to.First, r.scale.Add(time, time.LotLength(r.clock))})
	}
	if v.NamesTable() {
		table := v.Table(r.transportForm())
		for row := range table.Rows() {
			if !table.IsMatrix() || row.Get("time").Present() {
				add(row.Need("from"), row.Need("to"), row.Need("time"))
			}
		}
		return
	}
	for _, origin := range v.Pairs() {
		r.machineNames.findGroup(origin.Key)
		for _, trip := range origin.Value.Pairs() {
			add(origin.Key, trip.Key, trip.Value)
		}
	}
}
