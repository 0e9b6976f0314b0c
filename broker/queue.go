package broker

import (
	"fmt"
	"slices"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/parley/parley/internal/network/queue"
)

// queueMemory has room for a full queue of the largest jobs. It is a limit, not an allocation.
const queueMemory = 4 << 30

func (r *roster) hasQueue() bool { return slices.ContainsFunc(r.Members, Member.ownsQueue) }

func (m Member) ownsQueue() bool { return m.Role == Experiment }

// enableQueue turns JetStream on. It wants a folder, though the queue stays in memory.
func enableQueue(options *server.Options, dir string) {
	options.JetStream = true
	options.StoreDir = dir
	options.JetStreamMaxMemory = queueMemory
	options.JetStreamMaxStore = 1
	options.MaxPayload = queue.MaxMessage
}

// queueConfig is [enableQueue] for an organisation's own nats-server.
func queueConfig() string {
	return fmt.Sprintf("max_payload: %d\njetstream {store_dir: \".\", max_memory_store: %d}\n", queue.MaxMessage, int64(queueMemory))
}
