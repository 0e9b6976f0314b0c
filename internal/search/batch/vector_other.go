//go:build !amd64 || purego

package batch

const haveVectors = false

func runVectors(*vector, []vectorStep) { panic("batch: this build has no vector instructions") }
