//go:build !amd64 || purego

package batch

const haveAVX2 = false

func runAVX2(*row[int32], []vectorStep) { panic("batch: this build has no vector instructions") }

func newAVX2() rowMath[int32] { return nil }
