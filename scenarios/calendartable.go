package scenarios

import (
	"slices"
	"strings"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// unnamedCalendar is what the calendar of a table is called if it has no column of names.
const unnamedCalendar = "shifts"

// calendarsForm takes the names of shifts for those of calendars only if the file refers to some. Otherwise they are all worked.
func calendarsForm(areNamed bool) input.Form {
	calendar := input.Column{Name: "calendar", Aliases: append(identified("calendar"), "shift pattern", "name"), Kind: input.OfNames, Optional: true, Carried: true}
	if areNamed {
		calendar.Aliases = append(calendar.Aliases, identified("shift")...)
		calendar.Fits = func(s input.Sample) bool { return s.Exact || !holdsShifts(s) }
	}
	machine := optional(carried(machineColumn))
	machine.Fits = func(s input.Sample) bool { return s.Beside("calendar") == nil }
	return input.Form{
		Key:    "calendars",
		Sheets: []string{"calendar", "shifts", "working hours"},
		Columns: []input.Column{
			calendar,
			machine,
			{Name: "days", Aliases: []string{"day", "weekday", "weekdays", "day of week", "working days"}, Kind: input.OfLists, Optional: true},
			{Name: "date", Aliases: []string{"dates"}, Optional: true},
			{Name: "from", Aliases: append([]string{"shift start", "opens"}, fromHeadings...), Optional: true, Repeats: true},
			{Name: "to", Aliases: append([]string{"shift end", "closes"}, toHeadings...), Optional: true, Repeats: true},
			{Name: "hours", Aliases: []string{"working hours", "shifts", "shift", "times"}, Kind: input.OfLists, Optional: true, Fits: holdsShifts},
			{Name: "break", Aliases: []string{"breaks", "lunch", "lunch break", "pause"}, Kind: input.OfLists, Optional: true, Fits: holdsShifts},
			{Name: "break_from", Aliases: []string{"break start", "lunch from", "lunch start"}, Optional: true},
			{Name: "break_to", Aliases: []string{"break end", "lunch to", "lunch end"}, Optional: true},
			{Name: "kind", Aliases: []string{"type", "status"}, Kind: input.OfLists, Optional: true},
			{Name: "closed", Aliases: []string{"closed days", "holiday", "holidays"}, Optional: true},
			{Name: "overtime", Kind: input.OfLists, Optional: true},
		},
		AnyOf:  []string{"days", "date"},
		Wide:   &input.Wide{Lead: "from"},
		Matrix: &input.Matrix{Across: "days", Values: "hours", Known: weekdayNames()},
	}
}

func weekdayNames() *input.Names {
	names := slices.Clone(dayNames[:])
	for day := range time.Weekday(daysPerWeek) {
		names = append(names, day.String())
	}
	return input.NewNames("day", names...)
}

// holdsShifts keeps the number of a shift's hours, or its name, from being taken for its times.
func holdsShifts(s input.Sample) bool {
	return slices.ContainsFunc(s.Cells, func(cell string) bool { return meansClosed(cell) || input.IsShifts(cell) })
}

func meansClosed(text string) bool {
	return slices.Contains([]string{"closed", "off", "holiday", "shutdown"}, input.Fold(text))
}

// tableCalendar gathers a calendar from its rows.
type tableCalendar struct {
	*draftCalendar
	week     [daysPerWeek][]input.Shift
	closed   []closedDays
	lastLine int
	dated    []input.Value // the days of the rows that give a date its hours, and do not call those overtime
}

// readCalendarTable returns the calendar that is for every machine, if the table names none.
func (r *publicReader) readCalendarTable(v input.Value, areNamed bool) (usual string) {
	form := calendarsForm(areNamed)
	table := v.Table(form)
	if !table.Has("hours") && !table.Has("from") {
		for _, column := range form.AnyOf {
			table.Heading(column).Errorf(`the table gives no working hours; head their column "hours", or their columns "from" and "to"`)
		}
	}
	if table.IsEmpty() {
		r.calendarNames = input.NewNames("calendar") // so that no machine is told that its calendar is unknown
		return ""
	}
	nameColumn := "calendar"
	if table.Has("machine") {
		nameColumn = "machine"
		r.calendarsAreByMachine = true
	}
	if !table.Has(nameColumn) {
		usual = unnamedCalendar
		r.calendarNames = input.NewNames("calendar", always, usual)
	}
	calendars := []*tableCalendar{nil} // like the names, of which the first is built in
	if usual != "" {
		calendars = append(calendars, &tableCalendar{draftCalendar: &draftCalendar{name: usual, at: v}})
	}
	for row := range table.Rows() {
		index := 1
		if usual == "" {
			name := row.Need(nameColumn)
			if strings.EqualFold(name.Text(), always) || !r.calendarNames.Has(name.Text()) {
				calendar := r.newCalendar(name)
				if calendar == nil {
					continue
				}
				calendars = append(calendars, &tableCalendar{draftCalendar: calendar})
			}
			index, _ = r.calendarNames.Find(name)
		}
		r.readCalendarRow(calendars[index], table, row)
	}
	for _, calendar := range calendars[1:] {
		r.setWeek(calendar.draftCalendar, calendar.week, calendar.at)
		r.setClosed(calendar.draftCalendar, calendar.closed, calendar.at)
		r.warnOfAddedHours(calendar)
		r.calendars = append(r.calendars, calendar.draftCalendar)
	}
	return usual
}

// readCalendarRow reads the shifts of some weekdays, the hours of one date, or days that are closed.
func (r *publicReader) readCalendarRow(c *tableCalendar, table *input.Table, row input.Fields) {
	if row.Line() != c.lastLine { // a wide row comes once for each of its shifts
		r.readExceptions(c, row)
	}
	c.lastLine = row.Line()
	if table.IsMatrix() && isUnticked(row) {
		return
	}
	day := row.Get("date")
	if !day.Present() {
		day = row.Get("days")
	}
	from := row.Get("from")
	isClosed := meansClosed(row.Get("kind").Spelling()) || meansClosed(row.Get("hours").Spelling()) || meansClosed(from.Spelling())
	hasHours := from.Present() || row.Get("to").Present() || row.Get("hours").Present()
	switch {
	case from.IsDate() && isClosed:
		c.closed = append(c.closed, r.readClosedRun(row))
	case from.IsDate():
		if from.Moment().IsDateAlone(r.clock) && !row.Get("kind").Present() {
			from.Errorf(`the row does not say whether these days are closed or worked; write "closed" or "overtime" in a column headed kind`)
		}
		checkWorked(row.Get("kind"))
		r.addOvertime(c.draftCalendar, row.Value, r.readPeriod(row, "overtime"))
	case !day.Present() && hasHours:
		row.Errorf("the row has hours but no days")
	case day.IsDate() || row.Get("date").Present():
		r.readDateRow(c, day, row, isClosed, hasHours)
	case isClosed && from.Present() && !meansClosed(from.Spelling()):
		row.Errorf("a calendar is closed for whole days; for a break, give the hours before it and after it")
	case hasHours && !isClosed:
		checkWorked(row.Get("kind"))
		c.addShifts(day, shiftsOfRow(row))
	case day.Present() && !table.IsMatrix():
		day.Weekdays() // days off, which need only be days
	}
}

func (c *tableCalendar) addShifts(days input.Value, shifts []input.Shift) {
	for _, weekday := range days.Weekdays() {
		for _, shift := range shifts {
			day := weekday
			if shift.From >= input.Day {
				days.WarnOncef("what follows a break after midnight counts as a shift of the next day, and is dropped if that day is closed")
				day = (day + 1) % daysPerWeek
				shift = input.Shift{From: shift.From - input.Day, To: shift.To - input.Day}
			}
			c.week[day] = append(c.week[day], shift)
		}
	}
}

func (r *publicReader) readDateRow(c *tableCalendar, day input.Value, row input.Fields, isClosed, hasHours bool) {
	kind := row.Get("kind")
	if isClosed || !hasHours && !kind.Present() {
		if from := row.Get("from"); from.Present() && !meansClosed(from.Spelling()) {
			from.Errorf("a calendar is closed for whole days; for part of a day, use downtime")
		}
		c.closed = append(c.closed, r.readClosedDays(day))
		return
	}
	checkWorked(kind)
	date := day.Date().Truncate(input.Day)
	for _, shift := range shiftsOfRow(row) {
		if day.OK() {
			r.addOvertime(c.draftCalendar, day, r.period(day.MomentAt(date.Add(shift.From)), day.MomentAt(date.Add(shift.To)), "overtime"))
		}
	}
	if day.OK() && !kind.Present() {
		c.dated = append(c.dated, day)
	}
}

// readExceptions reads the columns that hold closed days and overtime beside a row's hours.
func (r *publicReader) readExceptions(c *tableCalendar, row input.Fields) {
	closed := row.Get("closed")
	days := []input.Value{closed}
	if !closed.IsDate() {
		days = closed.Split(nil)
	}
	for _, day := range days {
		c.closed = append(c.closed, r.readClosedDays(day))
	}
	for _, item := range row.Get("overtime").Split(nil) {
		from, to := item.Period()
		r.addOvertime(c.draftCalendar, item, r.period(from, to, "overtime"))
	}
}

// checkWorked refuses a kind of row such as "break", which must not pass for working time.
func checkWorked(kind input.Value) {
	input.OneOf(kind, "shift", "overtime", "closed", "hours", "work", "working", "regular", "open")
}

// warnOfAddedHours doubts the hours of a date that has shifts anyway, since a short day may be meant.
func (r *publicReader) warnOfAddedHours(c *tableCalendar) {
	for _, day := range c.dated[:min(len(c.dated), schedule.MaxCalendarDates)] {
		number, _ := r.readDay(day)
		if len(c.week[day.Date().Weekday()]) > 0 && !slices.Contains(c.draftCalendar.closed, number) {
			day.WarnOncef("the hours of %s come on top of that weekday's shifts; to replace those, add a row that closes the day", input.Quote(day.Spelling()))
		}
	}
}
