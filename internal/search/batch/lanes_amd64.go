//go:build !purego

package batch

import "golang.org/x/sys/cpu"

var haveLanes = cpu.X86.HasAVX2

// runLanes takes the program's steps. In each of a step's lanes, both
// state[job] and state[resource] become the later of the two plus the duration.
//
//go:noescape
func runLanes(state *vector, program []laneStep)
