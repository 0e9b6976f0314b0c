package broker

import (
	"fmt"
	"path/filepath"

	"github.com/parley/parley/internal/network/queue"
	"github.com/parley/parley/protocol"
)

// Role decides what a member may publish and subscribe to.
type Role string

// The roles. The job shop and the consumers are also clients of their room's solvers.
const (
	JobShop  Role = "jobshop"
	Consumer Role = "consumer"
	Tally    Role = "tally"
	Solver   Role = "solver"
	Client   Role = "client"
	// An Experiment fills a JetStream work queue, and Workers empty it.
	// A broker runs JetStream only if it starts with an Experiment among its members.
	Experiment Role = "experiment"
	Worker     Role = "worker"
)

// DefaultRoom is the room of a broker's first job shop.
const DefaultRoom protocol.Room = "main"

// Member is someone whom a broker admits.
type Member struct {
	Room protocol.Room `json:"room"`
	Role Role          `json:"role"`
	Name string        `json:"name"`
	Key  string        `json:"key"` // public nkey
}

// Token stands for the member in subjects that all rooms share. No two members have the same.
func (m Member) Token() string {
	return protocol.Token(string(m.Room)) + "~" + string(m.Role) + "~" + protocol.Token(m.Name)
}

// Folder returns where [Issue] puts the member's kit, below its directory.
func (m Member) Folder() string {
	if m.Role == Consumer || m.Role == Client {
		return filepath.Join(string(m.Role)+"s", m.Name)
	}
	return m.Name
}

// inbox prefixes the subjects on which the member gets replies, from solvers or from the queue.
func (m Member) inbox() string {
	switch m.Role {
	case Experiment:
		return queue.OwnerInbox + "." + m.Token()
	case Worker:
		return queue.WorkerInbox + "." + m.Token()
	}
	return protocol.Root + ".solved." + m.Token()
}

// rights lists what the member may do. Neither list is ever empty, which NATS
// would read as leave to do anything.
func (m Member) rights() (publish, subscribe []string, err error) {
	const each = "*"
	ask := protocol.Root + ".solve." + m.Token() + ".>"
	hear := m.inbox() + ".>"
	switch m.Role {
	case JobShop:
		return []string{m.Room.AnyDown(), m.Room.All(each), ask}, []string{m.Room.AnyUp(), hear}, nil
	case Consumer:
		return []string{m.Room.Up(m.Name, each), ask}, []string{m.Room.Down(m.Name, each), m.Room.All(each), hear}, nil
	case Tally:
		return []string{m.Room.Up(m.Name, each)}, []string{m.Room.Down(m.Name, each)}, nil
	case Solver:
		return []string{protocol.Root + ".solved.>"}, []string{protocol.Root + ".solve.>", "$SRV.>"}, nil
	case Client:
		return []string{ask}, []string{hear}, nil
	case Experiment:
		publish, subscribe = queue.OwnerRights()
		return publish, append(subscribe, hear), nil
	case Worker:
		return queue.WorkerRights(), []string{hear}, nil
	}
	return nil, nil, fmt.Errorf("%q has the unknown role %q", m.Name, m.Role)
}

func (m Member) check() error {
	if _, _, err := m.rights(); err != nil {
		return err
	}
	if err := checkKey(m.Key); err != nil {
		return fmt.Errorf("%q: %w", m.Name, err)
	}
	return nil
}
