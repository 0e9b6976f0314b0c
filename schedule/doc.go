// Package schedule is the public model of a job shop: what every party may know.
//
// A [Problem] is plain data. [New] validates it and returns a [Shop], which
// turns a [Chromosome] into a [Schedule] and checks schedules made elsewhere.
// A version 2 problem adds shifts, groups of machines, changeovers, assemblies
// and deadlines. Nothing in this package holds a cost, a weight or a due date.
package schedule
