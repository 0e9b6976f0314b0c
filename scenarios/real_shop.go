package scenarios

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/parley/parley/schedule"
)

// A drawn real shop counts in whole minutes.
const (
	minutesPerHour = 60
	minutesPerDay  = 24 * minutesPerHour
)

// realStart is a Monday, as the day shift begins.
var realStart = time.Date(2027, time.March, 1, 7, 0, 0, 0, time.UTC)

const (
	// jobsPerCell is how many jobs keep one set of machines busy for about three weeks. More jobs get more units.
	jobsPerCell = 60
	// mostCells keeps the choices of a lathe and a setter few.
	mostCells = 20
	// longestRoute is the most operations that a drawn job has.
	longestRoute = 7
	// releaseDays is the span over which material arrives, for the jobs that wait for it.
	releaseDays = 5
)

// The share of orders that get each rule, as one in so many. They make every rule show in a shop of 30 jobs.
const (
	oneInAssembled = 6
	oneInReleased  = 4
	oneInSet       = 2 // of the turning operations, by a setter
	oneInHardened  = 4
	oneInPlated    = 5
	oneInPainted   = 2
)

// colours go from light to dark.
var colours = []string{"white", "yellow", "blue", "black"}

// realShop draws a metalworking shop.
type realShop struct {
	*rand.Rand
	schedule.Problem
	machine map[string]int // each group's first unit
	// orders holds the jobs that go to one consumer together: an assembly and its parts, or a job alone.
	orders [][]int
}

// drawRealShop draws so many jobs, which make at least the given number of orders.
func drawRealShop(jobs, orders int, seed uint64) *realShop {
	s := &realShop{Rand: rand.New(rand.NewPCG(seed, shopStream)), machine: map[string]int{}}
	s.Version = 2
	s.Clock = schedule.Clock{PerUnit: 1, Unit: "minutes", Start: realStart}
	s.addCalendars()
	s.addMachines(min(mostCells, 1+(jobs-1)/jobsPerCell))
	for len(s.Jobs) < jobs {
		ordersToCome := max(1, orders-len(s.orders))
		s.addOrder(jobs - len(s.Jobs) - ordersToCome)
	}
	s.addChangeovers()
	s.addDowntime()
	return s
}

func (s *realShop) oneIn(n int) bool { return s.IntN(n) == 0 }

func (s *realShop) minutes(low, high int) schedule.Time {
	return schedule.Time(between(s.Rand, low, high))
}

func (s *realShop) addCalendars() {
	shift := func(day time.Weekday, fromHour, toHour float64) schedule.Shift {
		return schedule.Shift{Day: day, From: schedule.Time(fromHour * minutesPerHour), To: schedule.Time(toHour * minutesPerHour)}
	}
	holiday := []int{daysPerWeek + s.IntN(5)} // a weekday of the second week
	days := schedule.Calendar{Name: "days", Closed: holiday}
	twoShifts := schedule.Calendar{Name: "two-shifts", Closed: holiday}
	for day := time.Monday; day <= time.Friday; day++ {
		days.Shifts = append(days.Shifts, shift(day, 7, 12))
		if day != time.Friday {
			days.Shifts = append(days.Shifts, shift(day, 12.5, 16.5))
		}
		twoShifts.Shifts = append(twoShifts.Shifts, shift(day, 6, 22))
	}
	s.Calendars = []schedule.Calendar{days, twoShifts}
}

// addMachines lists them by name, as reading the written file would.
func (s *realShop) addMachines(cells int) {
	for _, group := range []schedule.Group{
		{Name: "assembly", Count: cells, Calendar: "days"},
		{Name: "cnc", Count: cells, Calendar: "two-shifts"},
		{Name: "drill", Count: cells, Calendar: "days"},
		{Name: "furnace", Count: cells, Calendar: "days"},
		{Name: "grinder", Count: cells, Calendar: "days"},
		{Name: "inspection", Count: cells, Calendar: "days"},
		{Name: "lathe", Count: 2 * cells, Calendar: "days"},
		{Name: "mill", Count: cells, Calendar: "days"},
		{Name: "paint", Count: cells, Calendar: "days"},
		{Name: "plater", Count: 1, Unlimited: true},
		{Name: "saw", Count: cells, Calendar: "days"},
		{Name: "setter", Count: cells, Calendar: "days"},
	} {
		s.machine[group.Name] = len(s.Machines)
		addGroup(&s.Problem, group)
	}
}

// addOrder adds a job, or an assembly and its parts if there are jobs to spare.
func (s *realShop) addOrder(spare int) {
	const firstNumber, partsOfAssembly = 101, 2
	first := len(s.Jobs)
	job := drawnJob{realShop: s, job: schedule.Job{
		Name:     fmt.Sprint("wo-", firstNumber+len(s.orders)),
		Quantity: 5 * between(s.Rand, 1, 10),
	}}
	if spare >= partsOfAssembly && s.oneIn(oneInAssembled) {
		for letter := range partsOfAssembly {
			part := drawnJob{realShop: s, job: schedule.Job{Name: fmt.Sprintf("%s%c", job.job.Name, 'a'+letter), Quantity: job.job.Quantity}}
			part.cut(1)
			job.job.After = append(job.job.After, len(s.Jobs))
			part.addToShop()
		}
		job.add(schedule.Step{}, job.lot("assembly", 2, 6))
	} else {
		job.cut(1 + s.IntN(3))
	}
	job.finish()
	job.addToShop()

	var order []int
	for j := first; j < len(s.Jobs); j++ {
		order = append(order, j)
	}
	s.orders = append(s.orders, order)
}

// addChangeovers makes a darker colour quick to change to, and a lighter one slow: the booth must be washed.
func (s *realShop) addChangeovers() {
	const toDarker, toEachShadeLighter = 15, 40
	used := map[string]bool{}
	for _, job := range s.Jobs {
		for _, step := range job.Steps {
			used[step.Family] = true
		}
	}
	paint := &s.Groups[slices.IndexFunc(s.Groups, func(g schedule.Group) bool { return g.Name == "paint" })]
	for i, from := range colours {
		for j, to := range colours {
			if i != j && used[from] && used[to] {
				length := schedule.Time(max(toDarker, toEachShadeLighter*(i-j)))
				paint.Changeovers = append(paint.Changeovers, schedule.Changeover{From: from, To: to, Time: length})
			}
		}
	}
	slices.SortFunc(paint.Changeovers, compareChangeovers)
	if len(paint.Changeovers) == 0 {
		s.dropFamilies()
	}
}

// dropFamilies is for a shop so small that it paints in one colour.
func (s *realShop) dropFamilies() {
	for _, job := range s.Jobs {
		for i := range job.Steps {
			job.Steps[i].Family = ""
		}
	}
}

// addDowntime services a lathe and the mill, each on a morning of the first week.
func (s *realShop) addDowntime() {
	for _, name := range []string{"lathe", "mill"} {
		from := minutesPerDay * s.minutes(1, 4)
		s.Downtime = append(s.Downtime, schedule.Downtime{Machine: s.machine[name], From: from, To: from + minutesPerHour*s.minutes(2, 5)})
	}
}

// drawnJob is a job whose operations are being drawn.
type drawnJob struct {
	*realShop
	job schedule.Job
}

func (r *drawnJob) add(step schedule.Step, alternatives ...schedule.Alternative) {
	r.job.Operations = append(r.job.Operations, alternatives)
	r.job.Steps = append(r.job.Steps, step)
}

func (r *drawnJob) addToShop() {
	dropEmptySteps(&r.job)
	r.Jobs = append(r.Jobs, r.job)
}

// lot draws the work of a setup of 10 to 45 minutes, and of some minutes for each piece.
func (r *drawnJob) lot(machine string, low, high int) schedule.Alternative {
	work := 5*r.minutes(2, 9) + schedule.Time(r.job.Quantity)*r.minutes(low, high)
	return schedule.Alternative{Machine: r.machine[machine], Duration: work}
}

// batch draws work that takes whole half hours, however many pieces there are.
func (r *drawnJob) batch(machine string, lowHours, highHours int) schedule.Alternative {
	return schedule.Alternative{Machine: r.machine[machine], Duration: minutesPerHour / 2 * r.minutes(2*lowHours, 2*highHours)}
}

// cut saws the material, which may be yet to arrive, and machines it in so many of four ways.
func (r *drawnJob) cut(ways int) {
	if r.oneIn(oneInReleased) {
		r.job.Release = minutesPerDay * r.minutes(1, releaseDays)
	}
	r.add(schedule.Step{}, r.lot("saw", 1, 3))
	machining := []func(){r.turn, r.mill, r.drill, r.grind}
	for _, way := range r.Perm(len(machining))[:ways] {
		machining[way]()
	}
}

func (r *drawnJob) turn() {
	var step schedule.Step
	if r.oneIn(oneInSet) {
		step.Needs = []int{r.machine["setter"]}
	}
	r.add(step, r.lot("lathe", 8, 18))
}

func (r *drawnJob) mill() { r.add(schedule.Step{}, r.lot("cnc", 6, 12), r.lot("mill", 10, 18)) }

func (r *drawnJob) drill() { r.add(schedule.Step{}, r.lot("drill", 2, 8)) }

func (r *drawnJob) grind() { r.add(schedule.Step{}, r.lot("grinder", 3, 8)) }

// finish may harden the pieces, may have them plated outside or paint them, and inspects them.
func (r *drawnJob) finish() {
	const cooling, drying = 2 * minutesPerHour, 4 * minutesPerHour
	if r.oneIn(oneInHardened) {
		r.add(schedule.Step{Runs: schedule.Unattended, Wait: cooling}, r.batch("furnace", 4, 8))
	}
	if r.oneIn(oneInPlated) {
		r.add(schedule.Step{}, r.batch("plater", 24, 48))
	} else if r.oneIn(oneInPainted) {
		r.add(schedule.Step{Runs: schedule.Whole, Family: colours[r.IntN(len(colours))], Wait: drying}, r.batch("paint", 1, 3))
	}
	r.add(schedule.Step{}, r.lot("inspection", 1, 2))
}
