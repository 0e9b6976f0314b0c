package broker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/parley/parley/internal/input"
)

const (
	// The two locks have their own files, since a holder of the first takes the second.
	rosterLock   = ".members.lock"
	identityLock = ".identity.lock"

	// lockPatience is far longer than the largest init takes, so only a stuck holder exhausts it.
	lockPatience = 2 * time.Minute
	// lockPoll is about as long as a revoke takes.
	lockPoll = 10 * time.Millisecond
)

// lockFolder waits until no other process holds the lock called name in dir, which it makes if need be.
func lockFolder(dir, name string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, folderMode); err != nil {
		return nil, input.PathError(dir, err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(filepath.Join(dir, name))
	_, err = lock.TryLockContext(ctx, lockPoll)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, fmt.Errorf("%s: another parley has been changing this kit for %v; end it and try again", dir, lockPatience)
	case err != nil:
		return nil, input.PathError(lock.Path(), err)
	}
	return func() { _ = lock.Close() }, nil // the system releases it at exit in any case
}
