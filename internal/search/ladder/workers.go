package ladder

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/schedule"
)

// worker is the memory of one core.
type worker struct {
	neighbour.Maker
	source rand.PCG
	rng    *rand.Rand
	// These are made when first needed.
	decoder batch.Decoder
	loader  *neighbour.Loader
}

func (w *worker) loaderOf(shop *schedule.Shop) *neighbour.Loader {
	if w.loader == nil {
		w.loader = neighbour.NewLoader(shop)
	}
	return w.loader
}

// inParallel calls task for 0 to n-1, handing the numbers out in runs.
func (p *proposer) inParallel(n, run int, task func(*worker, int)) {
	// Waking a core costs about as much as decoding this many operations.
	const worthACore = 20_000
	cores := max(1, min(runtime.GOMAXPROCS(0), ceilDiv(n, run), n*p.shop.NumOperations()/worthACore))
	for len(p.workers) < cores {
		w := new(worker)
		w.Anchor = p.anchor
		w.rng = rand.New(&w.source)
		p.workers = append(p.workers, w)
	}
	var next atomic.Int64
	work := func(w *worker) {
		for {
			end := int(next.Add(int64(run)))
			if end-run >= n {
				return
			}
			for i := end - run; i < min(end, n); i++ {
				task(w, i)
			}
		}
	}
	var helpers sync.WaitGroup
	for _, w := range p.workers[1:cores] {
		helpers.Go(func() { work(w) })
	}
	work(p.workers[0])
	helpers.Wait()
}
