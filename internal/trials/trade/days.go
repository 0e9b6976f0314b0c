package trade

import "github.com/parley/parley/internal/timing"

// A drawn real shop counts in minutes from 07:00 on a Monday, and works from Monday to Friday.
const (
	hour timing.Time = 60
	day              = 24 * hour
	week             = 7 * day
	// untilMidnight is the time from a morning's planning to the end of that day.
	untilMidnight = 17 * hour

	// MinutesPerDay turns a result's times into days.
	MinutesPerDay = float64(day)
	// WorkingDays is their number in a week.
	WorkingDays = 5
	// WarmUpWeeks fill the shop, which starts empty. Their orders and mornings are not measured.
	WarmUpWeeks = 1
)

// TradingDays returns the number of working days on which orders are placed, with the warm-up's.
func (s Setting) TradingDays() int { return (WarmUpWeeks + s.Weeks) * WorkingDays }

// EndOfTrade returns the end of the last of them.
func (s Setting) EndOfTrade() float64 { return float64(endOf(s.TradingDays() - 1)) }

// morningOf returns when a working day, counted from 0, is planned.
func morningOf(workingDay int) timing.Time {
	return timing.Time(workingDay/WorkingDays)*week + timing.Time(workingDay%WorkingDays)*day
}

// endOf returns the midnight that ends a working day.
func endOf(workingDay int) timing.Time { return morningOf(workingDay) + untilMidnight }

// workingDayOf returns the first working day that ends at or after a moment.
func workingDayOf(moment timing.Time) (workingDay int) {
	for endOf(workingDay) < moment {
		workingDay++
	}
	return workingDay
}
