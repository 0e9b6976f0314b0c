package scenarios

import (
	"slices"
	"time"

	"github.com/parley/parley/internal/input"
)

// maxDowntimes bounds memory, since downtime under a group's name counts for each of its units.
const maxDowntimes = 1_000_000

var (
	fromHeadings = []string{"from", "start", "begin", "start time", "from time", "work from", "von", "beginn"}
	toHeadings   = []string{"to", "end", "until", "finish", "end time", "to time", "finish time", "work to", "bis", "ende"}
)

// downtimeForm lets a date and its time of day stand in one cell or in two.
func (r *publicReader) downtimeForm() input.Form {
	holdsTimesOfDay := func(s input.Sample) bool { return len(s.Cells) > 0 && all(s.Cells, input.IsTimeOfDay) }
	return input.Form{
		Key:    "downtime",
		Sheets: []string{"downtimes", "maintenance", "outages"},
		Columns: []input.Column{
			carried(r.knownMachine(machineColumn)),
			{Name: "from_time", Aliases: fromHeadings, Optional: true, Fits: holdsTimesOfDay},
			{Name: "to_time", Aliases: toHeadings, Optional: true, Fits: holdsTimesOfDay},
			{Name: "from", Aliases: slices.Concat(fromHeadings, []string{"start date", "from date", "down from", "first day", "date", "day"}), Kind: input.OfMoments},
			{Name: "to", Aliases: slices.Concat(toHeadings, []string{"end date", "to date", "down until", "down to"}), Kind: input.OfMoments, Optional: true},
			{Name: "last_day", Kind: input.OfMoments, Optional: true},
			{Name: "duration", Aliases: []string{"length", "hours", "minutes"}, Kind: input.OfLengths, Optional: true},
		},
		AnyOf:      []string{"to", "to_time", "last_day", "duration"},
		MayBeEmpty: true,
	}
}

func (r *publicReader) readDowntime(v input.Value) {
	if v.NamesTable() {
		r.readDowntimeTable(v.Table(r.downtimeForm()))
		return
	}
	for _, item := range v.List() {
		fields := item.Fields("machine", "from", "to")
		if !r.addDowntime(fields.Need("machine"), r.readPeriod(fields, "downtime")) {
			return
		}
	}
}

func (r *publicReader) readDowntimeTable(table *input.Table) {
	for row := range table.Rows() {
		period := r.readDowntimeRow(row)
		for _, machine := range row.Need("machine").Split(r.machineNames.Names) {
			if !r.addDowntime(machine, period) {
				return
			}
		}
	}
}

func (r *publicReader) readDowntimeRow(row input.Fields) draftPeriod {
	day := row.Need("from")
	from := momentOn(day, row.Get("from_time"))
	end := row.Get("to")
	endTime := row.Get("to_time")
	duration := row.Get("duration")
	switch {
	case row.Get("last_day").Present():
		return r.period(from, momentOn(row.Get("last_day"), endTime).ByEndOfDay(), "downtime")
	case end.Present():
		to := momentOn(end, endTime)
		if to.IsDateAlone(r.clock) && to.Units(r.clock) <= from.Units(r.clock) { // only the day's end can be meant
			return r.period(from, to.ByEndOfDay(), "downtime")
		}
		if to.IsDateAlone(r.clock) {
			end.WarnOncef("downtime to %s ends as that day begins; to include the day, write 24:00 after it", input.Quote(end.Spelling()))
		}
		return r.period(from, to, "downtime")
	case endTime.Present():
		to := momentOn(day, endTime)
		if date, isDate := to.AsDate(); isDate && to.Units(r.clock) < from.Units(r.clock) {
			to = endTime.MomentAt(date.Add(input.Day))
		}
		return r.period(from, to, "downtime")
	case duration.Present():
		return r.periodOfLength(from, duration)
	}
	row.Errorf("the row does not say when the downtime ends")
	return draftPeriod{}
}

// momentOn reads a date whose time of day may stand in another cell.
func momentOn(day, timeOfDay input.Value) input.Moment {
	if !timeOfDay.Present() {
		return day.Moment()
	}
	sinceMidnight, isTime := timeOfDay.TimeOfDay()
	date := day.Date()
	midnight := date.Truncate(input.Day)
	switch {
	case !isTime:
		timeOfDay.Errorf("%s is no time of day such as 07:00", input.Quote(timeOfDay.Text()))
	case date.After(midnight) && date.Sub(midnight) != sinceMidnight:
		timeOfDay.Errorf("%s differs from the time of day in %s", input.Quote(timeOfDay.Text()), input.Quote(day.Text()))
	case day.OK():
		return day.MomentAt(midnight.Add(sinceMidnight))
	}
	return input.Moment{}
}

func (r *publicReader) periodOfLength(from input.Moment, duration input.Value) draftPeriod {
	length := duration.LotLength(r.clock)
	if date, isDate := from.AsDate(); isDate && from.Units(r.clock) < 0 { // only what is left of it at the start counts
		end := date.Add(time.Duration(min(length.Float()*float64(r.clock.UnitLength()), float64(lastDate(r.clock).Sub(date)))).Round(time.Second))
		return r.period(from, duration.MomentAt(end), "downtime")
	}
	start := r.scale.ReadMoment(from, r.clock)
	return draftPeriod{start, r.scale.Add(duration, addWork(duration, start, one, length))}
}

// addDowntime reports whether the shop has room for it.
func (r *publicReader) addDowntime(machine input.Value, period draftPeriod) bool {
	first, count := r.machineNames.findUnits(machine)
	if len(r.downtime)+count > maxDowntimes {
		machine.Errorf("the shop is past the limit of %d downtimes, counting each unit of a group", maxDowntimes)
		return false
	}
	for unit := range count {
		r.downtime = append(r.downtime, draftDowntime{first + unit, period})
	}
	return true
}

// readPeriod reads "from" and "to".
func (r *publicReader) readPeriod(fields input.Fields, kind string) draftPeriod {
	return r.period(fields.Need("from").Moment(), fields.Need("to").Moment(), kind)
}

// period cuts off what lies before the start.
func (r *publicReader) period(from, to input.Moment, kind string) draftPeriod {
	period := draftPeriod{r.scale.ReadMoment(from, r.clock), r.scale.ReadMoment(to, r.clock)}
	if from.OK() && to.OK() && to.Units(r.clock) <= from.Units(r.clock) {
		to.Errorf("%s must end after it starts", kind)
	}
	return period
}
