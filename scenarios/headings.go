package scenarios

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
)

// A heading is matched by its letters and digits alone, so "Order No." is "order no" and "Op #" is "op".
// Where a table has several headings for one column, the earliest here is taken. A heading
// that version 1 knew must stay ahead of the others, or a file would change its meaning.

// identified returns each noun as exports head its column: alone, and with "no", "id" and the like.
func identified(nouns ...string) (headings []string) {
	for _, noun := range nouns {
		for _, suffix := range []string{"", "id", "no", "number", "nr", "num", "code", "name"} {
			headings = append(headings, noun+" "+suffix)
		}
	}
	return headings
}

// timed returns each activity as exports head the column of its times.
func timed(activities ...string) (headings []string) {
	for _, activity := range activities {
		headings = append(headings, activity, activity+" time", activity+" duration")
	}
	return headings
}

// planned returns the headings of some times, and then the same as estimates or standards.
func planned(headings ...string) []string {
	all := slices.Clone(headings)
	for _, word := range []string{"planned", "plan", "estimated", "est", "expected", "standard", "std"} {
		for _, heading := range headings {
			all = append(all, word+" "+heading, heading+" "+word)
		}
	}
	return all
}

func perPiece(headings []string) (each []string) {
	for _, heading := range headings {
		each = append(each, heading+" per piece")
	}
	return each
}

var (
	jobHeadings = identified("job", "production order", "prod order", "manufacturing order", "mo", "work order", "wo", "shop order", "works order",
		"order", "auftrag", "auftrags", "fertigungsauftrag", "aufnr")
	partHeadings    = identified("part", "item", "product", "article", "material", "sku", "routing", "artikel", "teil", "source")
	machineHeadings = slices.Concat([]string{"machine name"}, identified("machine", "work center", "work centre", "workstation", "wc", "work ctr", "m/c",
		"resource", "machine group", "resource group", "station", "equipment", "maschine", "arbeitsplatz", "resource grp", "work cntr"),
		[]string{"machines", "eligible machines", "alternative machines", "machine/work center", "work center/machine", "wc/vendor", "work orders/work center", "arbpl"})
	numberHeadings = slices.Concat([]string{"operation no", "operation number", "op"},
		identified("operation seq", "operation sequence", "op seq", "opr seq", "oper seq", "sequence", "seq", "step", "routing step",
			"operation", "op", "oper", "opr", "activity", "task", "stage", "vorgang", "arbeitsgang"), []string{"operation index", "vornr"})

	runHeadings      = append(planned(timed("run", "running")...), "laufzeit")
	durationHeadings = slices.Concat([]string{"duration", "dur"},
		timed("processing", "process", "proc", "machining", "production", "prod"),
		[]string{"operation time", "operation duration", "op time", "task time", "task duration", "machine time", "work time"},
		runHeadings, timed("planned", "estimated", "est", "expected", "standard", "std", "labor", "labour"), []string{"time", "time required", "dauer", "bearbeitungszeit"},
		planned(timed("processing", "production", "prod", "machining")...), planned("machine time", "operation time", "time", "duration"),
		[]string{"work orders/expected duration"})
	cycleHeadings = slices.Concat(planned(timed("cycle")...), []string{"c/t", "piece time", "unit time", "unit run time", "part time", "per piece time", "per unit time", "per part time", "stückzeit", "te", "taktzeit"})
)

var (
	jobColumn = input.Column{
		Name: "job", Aliases: jobHeadings, Kind: input.OfNames,
		Guesses: slices.Concat(identified("sales order", "lot", "batch", "project"), []string{"reference"}, partHeadings, []string{"name", "id", "no"}),
	}
	machineColumn  = input.Column{Name: "machine", Aliases: machineHeadings, Kind: input.OfNames}
	consumerColumn = input.Column{
		Name: "consumer", Kind: input.OfNames, Optional: true,
		Aliases: slices.Concat([]string{"consumer name", "customer", "customer name"},
			identified("consumer", "customer", "client", "cust", "buyer", "kunde"), []string{"sold to", "sold-to party"}),
		Guesses: []string{"company name", "company", "account name", "account"},
	}
	partColumn     = input.Column{Name: "part", Aliases: partHeadings, Kind: input.OfLabels, Optional: true}
	quantityColumn = input.Column{
		Name: "quantity", Kind: input.OfQuantities, Optional: true,
		Aliases: []string{
			"qty", "order quantity", "order qty", "quantity ordered", "qty ordered", "job quantity", "job qty", "production quantity", "prod qty",
			"planned quantity", "planned qty", "required quantity", "required qty", "operation quantity", "lot size", "batch size", "lot qty",
			"batch qty", "qty to make", "qty to produce", "quantity to produce", "order size", "pieces", "pcs", "no of pieces", "number of pieces", "menge", "stückzahl",
			"run qty", "make quantity", "make qty", "input quantity", "qty to manufacture", "quantity to manufacture", "qty required",
			"quantity required", "target quantity", "target qty", "wo qty", "batch quantity", "lot quantity", "auftragsmenge", "losgröße", "number of parts", "no of parts",
		},
		Guesses: []string{"units", "count", "demand", "ordered", "amount", "batch"},
		Fits:    func(s input.Sample) bool { return !s.Guessed || all(s.Cells, isWholeNumber) },
	}
	releaseColumn = input.Column{
		Name: "release", Kind: input.OfMoments, Optional: true, Guarded: true,
		Aliases: []string{
			"release date", "release time", "earliest start", "earliest start date", "earliest start time", "not before",
			"available from", "ready date", "ready time", "arrival", "arrival date", "arrival time",
		},
	}
	deadlineColumn = input.Column{Name: "deadline", Aliases: []string{"deadline date", "hard deadline", "must finish by"}, Kind: input.OfMoments, Optional: true}
	dueColumn      = input.Column{
		Name: "due", Kind: input.OfMoments,
		Aliases: []string{
			"due date", "due time", "due by", "date due", "delivery date", "required date", "need date", "promised date", "promise date", "liefertermin",
			"need by", "need by date", "needed by", "required by", "date required", "requested date", "requested delivery date",
		},
	}
	afterColumn = input.Column{
		Name: "after", Kind: input.OfLists, Optional: true, Fits: holdsJobs,
		Aliases: []string{"after job", "after jobs", "depends on", "made from", "predecessor job", "predecessor jobs"},
		Guesses: []string{"predecessor", "predecessors", "components", "parts"},
	}
	familyColumn = input.Column{
		Name: "family", Kind: input.OfLists, Optional: true,
		Aliases: []string{"setup family", "changeover family", "setup group", "product family", "part family"},
		Guesses: []string{"colour", "color"},
	}
	descriptionColumn = input.Column{Name: "description", Aliases: []string{"desc", "beschreibung", "bezeichnung"}, Kind: input.OfLabels, Optional: true}
)

// The columns of one operation.
var (
	operationColumn = input.Column{
		Name: "operation", Aliases: numberHeadings, Guesses: []string{"order", "position", "pos"},
		Optional: true, Repeats: true, Fits: holdsStepNumbers,
	}
	durationColumn = input.Column{
		Name: "duration", Aliases: durationHeadings, Guesses: append(planned("total time"), "days", "t", "p", "machine"),
		Kind: input.OfLengths, Optional: true, Repeats: true,
		Fits: func(s input.Sample) bool { return s.Exact || holdsLengths(s) },
	}
	setupColumn = input.Column{
		Name: "setup", Aliases: append(planned(append(timed("setup", "setting", "preparation", "prep"), "set time")...), "s/u", "s/u time", "rüstzeit", "tr"),
		Guesses: append(timed("changeover"), "c/o"),
		Kind:    input.OfLengths, Optional: true, Repeats: true, ForLot: true, Fits: holdsLengths,
	}
	perPieceColumn = input.Column{
		Name: "per_piece", Aliases: slices.Concat(cycleHeadings, perPiece(slices.Concat(cycleHeadings, durationHeadings, []string{"rate", "run rate", "output"}))),
		Kind: input.OfLengths, Optional: true, Repeats: true, Fits: holdsLengths,
	}
	baseQuantityColumn = input.Column{
		Name: "base_quantity", Aliases: []string{"base qty", "basismenge"}, Kind: input.OfQuantities, Optional: true,
	}
	waitColumn = input.Column{
		Name: "wait", Aliases: slices.Concat(timed("wait", "waiting", "cooling", "drying", "curing"), []string{"wait after", "liegezeit"}),
		Kind: input.OfLengths, Optional: true, Repeats: true, ForLot: true, Fits: holdsLengths,
	}
	runsColumn = input.Column{
		Name: "runs", Aliases: []string{"run mode", "way to run"}, Kind: input.OfLists, Optional: true, Repeats: true,
		Fits: func(s input.Sample) bool { return !slices.ContainsFunc(s.Cells, isWholeNumber) },
	}
)

func all(cells []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !holds(cell) })
}

func isWholeNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }

// holdsLengths keeps a column such as "Setup", with the names of fixtures, from being taken for times.
func holdsLengths(s input.Sample) bool {
	return len(s.Cells) == 0 || slices.ContainsFunc(s.Cells, func(cell string) bool { return input.IsLength(strings.TrimPrefix(cell, "-")) })
}

// holdsMachines leaves a column "Machine" to the durations if it has numbers, beside work centers and no other time.
func holdsMachines(s input.Sample) bool {
	const itsOwn = 1 // the heading is also a guess for the duration
	return !s.Exact || s.Offered("machine") == 1 || s.Offered("duration") > itsOwn || s.Offered("per_piece") > 0 || !all(s.Cells, input.IsLength)
}

// holdsJobs keeps a column that names the operation before from being taken for a job's parts.
func holdsJobs(s input.Sample) bool {
	if s.Exact {
		return true
	}
	jobs := input.NewNames("job", s.Beside("job")...)
	operations := input.NewNames("operation", s.Beside("operation")...)
	return slices.ContainsFunc(s.Cells, func(cell string) bool {
		return slices.ContainsFunc(input.SplitItems(cell), func(item string) bool { return jobs.Has(item) && !operations.Has(item) })
	})
}

func carried(column input.Column) input.Column {
	column.Carried = true
	return column
}

func onCard(column input.Column) input.Column {
	column.OnCard = true
	return column
}

func optional(column input.Column) input.Column {
	column.Optional = true
	return column
}

// alsoHeaded returns a column with further headings, which yield to its own.
func alsoHeaded(column input.Column, headings ...string) input.Column {
	column.Aliases = slices.Concat(column.Aliases, headings)
	return column
}
