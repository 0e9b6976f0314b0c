// Package scenarios reads, checks, writes and generates scenarios, and holds
// the shipped examples.
package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// Scenario is a public problem with every party's private terms. Only someone
// who simulates all the parties holds one.
type Scenario struct {
	Shop      *schedule.Shop
	JobShop   JobShop
	Consumers []Consumer // in the order of Shop.Consumers

	// Labels and Warnings come from reading the files, and [Scenario.Write] leaves them out.
	Labels Labels `json:"-"`
	// Warnings name what the files hold but was not used, and what was read with doubt.
	Warnings []string `json:"-"`
}

// Public is a public file as it was read.
type Public struct {
	Shop   *schedule.Shop
	Labels Labels
	// Warnings name what the file and its tables hold but was not used, and what was read with doubt.
	Warnings []string

	doc *input.Document // says how its dates and numbers are written
}

// Consumer is one consumer's secret.
type Consumer struct {
	Name      string
	Objective Objective
	// Jobs has one entry for each of its jobs, in the shop's order, but for parts
	// that its file does not list. Those cost it nothing.
	Jobs []JobTerms
	Mix  Mix `json:",omitempty"` // only if the objective is Mixed

	// With HasMaxCost, it signs no schedule that costs it more than MaxCost.
	MaxCost    float64 `json:",omitempty"`
	HasMaxCost bool    `json:",omitempty"`

	Blur Blur `json:",omitzero"` // of the file as a whole; each of Jobs has its own
}

// JobTerms is what one job means to its consumer.
type JobTerms struct {
	Job    int     // index in the shop's jobs
	Weight float64 // 1 unless the file says otherwise
	Due    float64 // in the scenario's unit; may be negative
	HasDue bool

	// For JustInTime, each unit of time by which the job is complete before Due − Window costs EarlyWeight.
	EarlyWeight float64 `json:",omitempty"`
	Window      float64 `json:",omitempty"`

	// With HasLatest, the consumer signs no schedule in which the job is complete after Latest, in the scenario's unit.
	Latest    float64 `json:",omitempty"`
	HasLatest bool    `json:",omitempty"`

	Blur Blur `json:",omitzero"` // the job's own, or else the file's
}

// JobShop is the job shop's secret.
type JobShop struct {
	Objective Objective
	Machines  []EnergyRates // in the shop's order; empty unless Energy is among the objectives
	Mix       Mix           `json:",omitempty"` // only if the objective is Mixed

	// With HasMaxCost, it signs no schedule that costs it more than MaxCost.
	MaxCost    float64 `json:",omitempty"`
	HasMaxCost bool    `json:",omitempty"`

	Blur Blur `json:",omitzero"`
}

// EnergyRates is what a machine uses to start, and per unit of time at work and idle.
type EnergyRates struct {
	Start, Processing, Idle float64
}
