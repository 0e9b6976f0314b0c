package consumer_test

import (
	"context"
	"os"
	"path/filepath"
	"sync"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/hosting/provision"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/scenarios"
)

// startTinyShop runs the example tiny but for borg, whose kit it returns. It serves an example, which has no testing.T.
func startTinyShop() (borg *broker.Kit, stop func()) {
	dir := value(os.MkdirTemp("", "parley"))
	request := provision.Request{Scenario: filepath.Join(dir, "tiny"), Out: dir, URLs: []string{"tls://127.0.0.1:0"}}
	check(scenarios.Extract("tiny", request.Scenario))
	_, _, err := provision.Kits(request)
	check(err)
	server := value(broker.Start(context.Background(), filepath.Join(dir, "broker"), ""))
	open := func(folder string) *broker.Kit {
		kit := value(broker.OpenKit(filepath.Join(dir, folder)))
		check(kit.Redirect([]string{server.URL()}))
		return kit
	}

	var others sync.WaitGroup
	others.Go(func() { value(jobshop.Run(context.Background(), jobshop.Config{Kit: open("jobshop")})) })
	others.Go(func() { value(consumer.Run(context.Background(), consumer.Config{Kit: open("consumers/acme")})) })
	return open("consumers/borg"), func() {
		others.Wait()
		server.Close()
		check(os.RemoveAll(dir))
	}
}
