// Package neighbour makes the candidates of a local search from public facts
// alone: it knows schedules, and nobody's objective.
//
// A neighbour comes about in four steps:
//
//  1. [NewParent] sorts a schedule's genes by time, so that a time names a position in the sequence.
//  2. [Maker.Draw] draws a move as a few [Wish] values, each of which reinserts one operation
//     at another time or on another machine. They make up a [Recipe].
//  3. [Maker.Make] decodes the new sequence, and lets other operations shift left into
//     the holes, or idle times, that open.
//  4. It returns the smallest change to the parent from which a plain decode gives that result.
//
// As in package timing, a unit is one machine or other resource of a group, and a need is a unit
// that an operation takes beside its machine. A task books one unit for one operation.
// A hold is a release time that the schedule itself gives an operation.
package neighbour
