//go:build unix

package main

import (
	"os/signal"
	"syscall"
)

// keepRunningInBackground makes a background job's read of its terminal fail. Otherwise that would stop the agent.
func keepRunningInBackground() { signal.Ignore(syscall.SIGTTIN) }
