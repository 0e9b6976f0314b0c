package broker_test

import (
	"sync"
	"testing"

	"github.com/parley/parley/broker"
)

func TestKeygensAtOnceReturnTheKeyThatIsKept(t *testing.T) {
	kit := t.TempDir()
	keys := make([]string, 16)
	var running sync.WaitGroup
	for i := range keys {
		running.Go(func() {
			var err error
			if keys[i], err = broker.Keygen(kit); err != nil {
				t.Error(err)
			}
		})
	}
	running.Wait()
	kept, err := broker.Keygen(kit)
	for _, key := range keys {
		if err != nil || key != kept {
			t.Fatalf("one call returned %s, but the kit holds %s (%v)", key, kept, err)
		}
	}
}
