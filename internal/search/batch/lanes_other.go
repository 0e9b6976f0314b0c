//go:build !amd64 || purego

package batch

const haveLanes = false

func runLanes(*vector, []laneStep) { panic("batch: this build has no vector instructions") }
