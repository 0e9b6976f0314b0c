// Package e2e tests the built command from outside, with real processes and real servers.
package e2e
