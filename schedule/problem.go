package schedule

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on a problem.
const (
	MaxConsumers  = 256
	MaxMachines   = 1000
	MaxOperations = 50_000
	MaxNameBytes  = 200
)

// Limits on a version 2 problem. Each unit of a group counts towards [MaxMachines].
const (
	MaxCalendars     = 64
	MaxShifts        = 100     // in a calendar's week
	MaxCalendarDates = 10_000  // a calendar's closed days and overtimes together
	MaxFamilies      = 250     // in one machine's changeovers
	MaxAllFamilies   = 5000    // summed over all machines' changeovers
	MaxNeeds         = 8       // of one operation
	MaxChoices       = 1 << 16 // the ways to pick a machine and the needs' units for one operation
	MaxParts         = 200_000 // the entries of all jobs' After together
	MinShare         = 0.001
	MaxShare         = 1000
	// MaxYears is how far past its start a plan with dates may reach.
	MaxYears = 10
)

// ShopParty is the job shop's name among the parties. No consumer may take it.
const ShopParty = "jobshop"

// Problem is everything that the parties to a negotiation have in common.
// Machines, consumers and jobs are referred to by their index.
type Problem struct {
	// Version is 2 for a problem that has any field marked as of version 2, or
	// whose operations may be held back. Otherwise it is 0, which stands for 1.
	Version int `json:"version,omitempty"`

	Clock     Clock       `json:"clock"`
	Machines  []string    `json:"machines"`
	Consumers []string    `json:"consumers"`
	Jobs      []Job       `json:"jobs"`
	Transport []Transport `json:"transport,omitempty"`
	Downtime  []Downtime  `json:"downtime,omitempty"`

	// Version 2.
	Calendars []Calendar `json:"calendars,omitempty"`
	Groups    []Group    `json:"groups,omitempty"`
	// Shares says how many times each party's utility counts, in the order of
	// [Shop.Parties], from [MinShare] to [MaxShare]. It is empty if each counts once.
	Shares []float64 `json:"shares,omitempty"`
}

// Job is one consumer's order: operations that run one after the other.
type Job struct {
	Name       string      `json:"name"`
	Consumer   int         `json:"consumer"`
	Release    Time        `json:"release,omitempty"`
	Operations []Operation `json:"operations"`

	// Version 2.
	Steps    []Step `json:"steps,omitempty"`    // one for each operation, or none at all
	Deadline *Time  `json:"deadline,omitempty"` // the job is complete by then
	// After lists the job's parts, which are complete before it starts. They come earlier among the jobs.
	After []int `json:"after,omitempty"`
	// IsPart marks a part in a [Shop.Excerpt], which may lack the jobs that start after it.
	IsPart bool `json:"is_part,omitempty"`
	// Quantity is for people to read, or 0. Each Duration is that of the whole lot.
	Quantity float64 `json:"quantity,omitempty"`
}

// Step returns the step of the job's operation i, from 0. It is zero if the job has none.
func (j *Job) Step(i int) Step {
	if len(j.Steps) == 0 {
		return Step{}
	}
	return j.Steps[i]
}

// Step is what holds for an operation whichever alternative does it.
type Step struct {
	// Needs lists groups, of each of which the operation holds one more unit from start to end.
	Needs []int `json:"needs,omitempty"`
	Runs  Runs  `json:"runs,omitempty"`
	// Family decides the changeovers before and after the operation.
	Family string `json:"family,omitempty"`
	// Wait is clock time after the operation, in which the job holds no machine.
	Wait Time `json:"wait,omitempty"`
}

// Runs says how an operation treats the end of working hours. It starts within
// them. If Runs is empty, it works only within them, and keeps its machine while it pauses.
type Runs string

// The other ways to run.
const (
	Whole      Runs = "whole"      // it fits within one stretch of working hours
	Unattended Runs = "unattended" // it runs on by the clock
)

// Operation lists the alternative ways to do one step of a job.
type Operation []Alternative

// Alternative is a machine that can do an operation, and the working time that it takes.
// An operation of duration 0 needs no free machine.
type Alternative struct {
	Machine  int  `json:"machine"`
	Duration Time `json:"duration"`
}

// Transport is the time that a job takes from one machine to the next.
type Transport struct {
	From int  `json:"from"`
	To   int  `json:"to"`
	Time Time `json:"time"`
}

// Downtime is an interval in which a machine does no work.
type Downtime struct {
	Machine int  `json:"machine"`
	From    Time `json:"from"`
	To      Time `json:"to"`
}

// CheckName returns why name cannot name a job or a machine, or nil if it can.
func CheckName(name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return errors.New("a name is empty")
	case len(name) > MaxNameBytes:
		return fmt.Errorf("name %.20q… is longer than %d bytes", name, MaxNameBytes)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("name %q holds a character that cannot be printed", name)
	}
	return nil
}

// CheckConsumerName is [CheckName] for a consumer, whose name is also that of
// its file and its folder on any operating system.
func CheckConsumerName(name string) error {
	if err := CheckName(name); err != nil {
		return err
	}
	const notInFileNames = `/\:*?"<>|`
	switch {
	case strings.EqualFold(name, ShopParty), strings.EqualFold(name, "tally"):
		return fmt.Errorf("consumer name %q is reserved for another party", name)
	case strings.ContainsAny(name, notInFileNames):
		return fmt.Errorf("consumer name %q is also a file name, so it cannot hold any of %s", name, notInFileNames)
	case name[0] == '.' || name != strings.TrimSpace(name):
		return fmt.Errorf("consumer name %q is also a file name, so it cannot start with a dot or have space around it", name)
	}
	return nil
}
