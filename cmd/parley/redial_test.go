package main

import (
	"errors"
	"testing"

	"github.com/parley/parley/broker"
)

func TestAnAgentStartsAgainOnlyAfterADropAndNotForEver(t *testing.T) {
	for cause, want := range map[error]int{broker.ErrDropped: mostDrops, broker.ErrRefused: 1} {
		runs := 0
		err := redial(t.Context(), func() error {
			runs++
			return cause
		})
		if !errors.Is(err, cause) || runs != want {
			t.Errorf("%v: it ran %d times, and ended with %v", cause, runs, err)
		}
	}
}
