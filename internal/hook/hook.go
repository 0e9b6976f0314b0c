// Package hook keeps a fault in an integrator's code from ending the agent that calls it.
package hook

import (
	"fmt"
	"runtime/debug"
)

// Recover turns a panic into an error that says what has panicked. It must be deferred.
func Recover(err *error, what string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s panicked: %v\n%s", what, cause, debug.Stack())
	}
}
