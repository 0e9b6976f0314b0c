package jobshop_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/scenarios"
)

// A broker, a shop and two consumers in one process. In earnest each has a machine of its own, and parley init writes the kits.
func Example() {
	ctx := context.Background()
	dir := value(os.MkdirTemp("", "parley"))
	defer os.RemoveAll(dir)
	scenario := filepath.Join(dir, "tiny")
	check(scenarios.Extract("tiny", scenario))

	shop := broker.Member{Room: broker.DefaultRoom, Role: broker.JobShop, Name: "jobshop"}
	acme := broker.Member{Room: broker.DefaultRoom, Role: broker.Consumer, Name: "acme"}
	borg := broker.Member{Room: broker.DefaultRoom, Role: broker.Consumer, Name: "borg"}
	value(broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:0"}, Members: []broker.Member{shop, acme, borg}}))
	server := value(broker.Start(ctx, filepath.Join(dir, "broker"), ""))
	defer server.Close()

	// Each party puts its own files of the scenario into its kit.
	open := func(m broker.Member, files ...string) *broker.Kit {
		kit := value(broker.OpenKit(filepath.Join(dir, m.Folder())))
		check(kit.Redirect([]string{server.URL()}))
		for _, file := range files {
			check(os.Rename(filepath.Join(scenario, file), filepath.Join(kit.Dir, filepath.Base(file))))
		}
		return kit
	}
	consumers, ctx := errgroup.WithContext(ctx)
	for _, kit := range []*broker.Kit{open(acme, "consumers/acme.yaml"), open(borg, "consumers/borg.yaml")} {
		consumers.Go(func() error {
			_, err := consumer.Run(ctx, consumer.Config{Kit: kit})
			return err
		})
	}

	kit := open(shop, scenarios.PublicFile, scenarios.JobShopFile)
	agreed := value(jobshop.Run(ctx, jobshop.Config{Kit: kit, Search: jobshop.Search{Seed: 1}}))
	check(consumers.Wait())
	fmt.Println(len(agreed.Result.Schedule), "operations, signed by", slices.Sorted(maps.Keys(agreed.Result.Signatures)))
	// Output: 6 operations, signed by [acme borg jobshop]
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func value[T any](v T, err error) T {
	check(err)
	return v
}
