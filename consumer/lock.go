package consumer

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

// windowsLock stands in for the kit's folder, which Windows cannot lock.
const windowsLock = ".consumer.lock"

// lockKit keeps a second consumer on this machine from using the kit. It locks
// the folder itself, since a kit may be read-only and init replaces its files.
func lockKit(dir string) (unlock func(), err error) {
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	if runtime.GOOS == "windows" {
		lock = flock.New(filepath.Join(dir, windowsLock))
	}
	// Where the file system has no such locks, it is left to the shop to notice a second copy.
	isLocked, err := lock.TryLock()
	if err == nil && !isLocked {
		return nil, fmt.Errorf("%s is in use by another consumer; stop that one first, or have it --serve several negotiations", dir)
	}
	return func() { _ = lock.Close() }, nil // the system releases it at exit in any case
}
