package neighbour

import "github.com/parley/parley/internal/timing"

// goldenRatio spreads each difference over all bits.
const goldenRatio = 0x9e3779b97f4a7c15

// fingerprint hashes how the neighbour differs from the parent. Without any difference, the sum stays 0.
//
// A difference that is no time goes in with its owner in the higher bits. Operation 5 with
// the new choice 0 adds 5<<16 | 1. Task 5, after task 9 instead of task 7, adds 5<<32 + 2.
func (m *Maker) fingerprint() uint64 {
	made, parent := &m.made, m.timeline
	var sum uint64
	add := func(difference timing.Time) { sum = (sum + uint64(difference)) * goldenRatio }
	for _, job := range m.byCompletion {
		op := m.lastOf(job)
		add(made.Tasks[op].End - parent.Tasks[op].End)
	}
	for machine, task := range made.Last {
		add(made.EndOf(task) - parent.EndOf(parent.Last[machine]))
	}
	for _, key := range m.moved {
		op := opOf(key)
		choice := made.Tasks[op].Choice
		if choice != parent.Tasks[op].Choice {
			add(timing.Time(op)<<opBits | timing.Time(choice+1))
		}
	}
	// Changeovers, how late jobs can start, and how far a plan has moved depend on the order on every unit.
	orderMatters := m.shop.Version >= 2 || m.rules.Past != nil
	if !orderMatters {
		return sum
	}
	for task := range made.Tasks {
		difference := made.Tasks[task].Before - parent.Tasks[task].Before
		if difference != 0 {
			add(timing.Time(task)<<(2*opBits) + timing.Time(difference))
		}
	}
	return sum
}
