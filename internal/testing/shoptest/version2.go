package shoptest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Size bounds a drawn shop.
type Size struct {
	Jobs       int
	Operations int // of one job
	// Tight allows deadlines, and work that fits only into overtime, so that some chromosomes are not feasible.
	Tight bool
}

// Version2 draws a shop in whole hours that mixes the rules of version 2 at random.
func Version2(rng *rand.Rand, size Size) *schedule.Shop {
	for {
		d := drawing{Rand: rng, size: size}
		// Drawn rules may leave a job no way at all, which a shop refuses.
		shop, err := schedule.New(d.problem())
		if err == nil && (size.Tight || !timing.Of(shop).CanOverrun) {
			return shop
		}
	}
}

type drawing struct {
	*rand.Rand
	size Size
	schedule.Problem
}

var families = []string{"", "white", "grey", "black"}

func (d *drawing) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d *drawing) hours(below int) schedule.Time { return schedule.Time(d.IntN(below)) }

func (d *drawing) group() int { return d.Groups[d.IntN(len(d.Groups))].First }

func (d *drawing) problem() schedule.Problem {
	jobs := 1 + d.IntN(d.size.Jobs)
	d.Problem = blank(0, 1+d.IntN(min(jobs, 3)))
	d.Version = 2
	d.Clock.Unit = "hours"
	d.Clock.Start = time.Date(2027, time.January, 4+d.IntN(7), d.IntN(24), 0, 0, 0, time.UTC)
	for range d.IntN(3) {
		d.addCalendar()
	}
	for range 1 + d.IntN(4) {
		d.addGroup()
	}
	for job := range jobs {
		d.addJob(job % len(d.Consumers))
	}
	if d.oneIn(3) {
		d.Transport = append(d.Transport, schedule.Transport{From: d.group(), To: d.group(), Time: 1 + d.hours(3)})
	}
	for range d.IntN(3) {
		from := d.hours(40)
		d.Downtime = append(d.Downtime, schedule.Downtime{Machine: d.IntN(len(d.Machines)), From: from, To: from + 1 + d.hours(12)})
	}
	return d.Problem
}

func (d *drawing) addCalendar() {
	c := schedule.Calendar{Name: fmt.Sprint("calendar", len(d.Calendars))}
	opens := d.hours(12)
	length := 2 + d.hours(8)
	pause := d.hours(3)
	if d.oneIn(8) {
		length = 12
		pause = 0 // round the clock
	}
	for day := range time.Weekday(7) {
		if d.oneIn(5) {
			continue
		}
		again := min(23, opens+length+pause)
		c.Shifts = append(c.Shifts,
			schedule.Shift{Day: day, From: opens, To: opens + length},
			schedule.Shift{Day: day, From: again, To: again + length})
	}
	if d.oneIn(12) {
		c.Shifts = nil
	}
	if d.oneIn(2) {
		c.Closed = []int{d.IntN(5) - 1}
	}
	if from := d.hours(60); d.oneIn(2) {
		c.Overtime = []schedule.Overtime{{From: from, To: from + 1 + d.hours(20)}}
	}
	d.Calendars = append(d.Calendars, c)
}

func (d *drawing) addGroup() {
	g := schedule.Group{Name: fmt.Sprint("m", len(d.Groups)), First: len(d.Machines), Count: 1}
	switch d.IntN(6) {
	case 0:
		g.Unlimited = true
	case 1, 2:
		g.Count = 2
	}
	if len(d.Calendars) > 0 && !d.oneIn(4) {
		g.Calendar = d.Calendars[d.IntN(len(d.Calendars))].Name
	}
	if !g.Unlimited && d.oneIn(2) {
		for _, from := range families[1:] {
			for _, to := range families[1:] {
				if hours := d.hours(5); hours > 0 && (from != to || d.oneIn(4)) {
					g.Changeovers = append(g.Changeovers, schedule.Changeover{From: from, To: to, Time: hours})
				}
			}
		}
	}
	d.Groups = append(d.Groups, g)
	for unit := range g.Count {
		name := g.Name
		if g.Count > 1 {
			name = fmt.Sprint(name, "-", unit+1)
		}
		d.Machines = append(d.Machines, name)
	}
}

func (d *drawing) addJob(consumer int) {
	job := schedule.Job{Name: fmt.Sprint("j", len(d.Jobs)), Consumer: consumer}
	if d.oneIn(3) {
		job.Release = d.hours(30)
	}
	if d.size.Tight && d.oneIn(3) {
		job.Deadline = new(10 + d.hours(80))
	}
	for part := range d.Jobs {
		if d.oneIn(2 + len(d.Jobs)) {
			job.After = append(job.After, part)
		}
	}
	for range 1 + d.IntN(d.size.Operations) {
		job.Operations = append(job.Operations, d.operation())
		job.Steps = append(job.Steps, d.step())
	}
	d.Jobs = append(d.Jobs, job)
}

func (d *drawing) operation() schedule.Operation {
	operation := schedule.Operation{{Machine: d.group(), Duration: d.hours(10)}}
	if other := d.group(); other != operation[0].Machine && d.oneIn(3) {
		operation = append(operation, schedule.Alternative{Machine: other, Duration: d.hours(10)})
	}
	slices.SortFunc(operation, func(a, b schedule.Alternative) int { return a.Machine - b.Machine })
	return operation
}

func (d *drawing) step() schedule.Step {
	step := schedule.Step{
		Family: families[d.IntN(len(families))],
		Runs:   []schedule.Runs{"", "", "", schedule.Whole, schedule.Unattended}[d.IntN(5)],
	}
	if d.oneIn(4) {
		step.Wait = d.hours(8)
	}
	// A need that cannot be met would have the whole shop drawn again, which favours small shops.
	for len(d.Machines) > 2 && len(step.Needs) < 2 && d.oneIn(5) {
		step.Needs = append(step.Needs, d.group())
	}
	slices.Sort(step.Needs)
	return step
}

// Chromosome draws a chromosome that uses every kind of gene that the shop allows.
func Chromosome(shop *schedule.Shop, rng *rand.Rand) schedule.Chromosome {
	c := shop.RandomChromosome(rng)
	if shop.Version == 0 || rng.IntN(4) == 0 {
		return c
	}
	c.StartLate = rng.IntN(2) == 0
	c.Holds = make([]schedule.Time, shop.NumOperations())
	for range rng.IntN(4) {
		// The longest reach past the weeks that a calendar spells out.
		c.Holds[rng.IntN(len(c.Holds))] = schedule.Time(rng.IntN([]int{50, 200, 5000}[rng.IntN(3)]))
	}
	return c
}
