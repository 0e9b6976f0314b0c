//go:build !purego

package batch

import "golang.org/x/sys/cpu"

var haveVectors = cpu.X86.HasAVX2

// runVectors takes the program's steps. In each of a step's lanes, both
// state[job] and state[resource] become the later of the two plus the duration.
//
//go:noescape
func runVectors(state *vector, program []vectorStep)
