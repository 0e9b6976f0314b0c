package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/internal/network/queue"
)

var (
	ownerMember  = broker.Member{Room: broker.DefaultRoom, Role: broker.Experiment, Name: "experiment"}
	workerMember = broker.Member{Room: broker.DefaultRoom, Role: broker.Worker, Name: "worker"}
)

// dispatch starts a broker and the local workers, and has the jobs done.
func dispatch(ctx context.Context, jobs []queue.Job, o Options) error {
	group, err := launch.NewGroup()
	if err != nil {
		return err
	}
	kits := group.Dir
	url := cmp.Or(o.BrokerURL, launch.Loopback)
	if o.BrokerURL != "" {
		kits = filepath.Join(o.Dir, "kits")
	}
	var server *broker.Server
	defer func() {
		// The workers go first, so that none mourns the broker.
		group.Close()
		if server != nil {
			server.Close()
		}
	}()
	if _, err := broker.Issue(broker.Order{Dir: kits, URLs: []string{url}, Members: []broker.Member{ownerMember, workerMember}}); err != nil {
		return err
	}
	if !o.OwnBroker {
		if server, err = broker.Start(context.WithoutCancel(ctx), filepath.Join(kits, "broker"), ""); err != nil {
			return err
		}
		url = server.URL()
	}
	if o.BrokerURL != "" {
		zerolog.Ctx(ctx).Info().Str("kit", filepath.Join(kits, workerMember.Folder())).Str("url", url).Msg("other machines can join with parley worker KIT")
	}
	if err := (site{group, kits, url}).run(ctx, jobs, o); err != nil {
		return unfinished(err)
	}
	return nil
}

// site is a broker that is up, or soon will be, with its members' kits.
type site struct {
	group     *launch.Group
	kits, url string
}

func (s site) run(ctx context.Context, jobs []queue.Job, o Options) error {
	var inProcess sync.WaitGroup
	defer inProcess.Wait()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	if len(o.Mechanisms) > 0 {
		kit, err := s.open(workerMember)
		if err != nil {
			return err
		}
		inProcess.Go(func() { stop(Work(ctx, kit, o.Mechanisms)) })
	}
	children, err := s.startWorkers(o.Workers)
	if err != nil {
		return err
	}
	if o.BrokerURL == "" && len(o.Mechanisms) == 0 {
		go func() { stop(lastOf(children)) }()
	}
	kit, err := s.open(ownerMember)
	if err != nil {
		return err
	}
	conn, connected, err := kit.Connect(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return queue.Run(connected, conn, jobs)
}

func (s site) open(m broker.Member) (*broker.Kit, error) {
	kit, err := broker.OpenKit(filepath.Join(s.kits, m.Folder()))
	if err == nil {
		kit.URLs = []string{s.url}
	}
	return kit, err
}

func (s site) startWorkers(n int) (children []*launch.Child, err error) {
	for range n {
		child, err := s.group.Start(launch.Command{
			Name: "a worker",
			Args: []string{"worker", filepath.Join(s.kits, workerMember.Folder()), "--broker-url", s.url, "--log-level", "error"},
			// Threads that wait for each other would only add to the CPU time measured.
			Env: []string{"GOMAXPROCS=1"},
		})
		if err != nil {
			return nil, err
		}
		children = append(children, child)
	}
	return children, nil
}

// lastOf returns when all the workers have ended.
func lastOf(children []*launch.Child) error {
	last := errors.New("it was stopped")
	for _, child := range children {
		last = cmp.Or(child.Wait(), last)
	}
	return fmt.Errorf("no worker is left: %w", last)
}
