// Package local holds a whole negotiation on one machine. It starts the very
// processes that organisations start by hand, each with its own kit.
package local

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/internal/hosting/provision"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/scenarios"
)

// Negotiation describes a run.
type Negotiation struct {
	Title    string
	Dir      string              // the scenario's folder
	Scenario *scenarios.Scenario // as loaded from Dir
	// Out receives the shop's files, and each other party's in a folder named like its kit.
	// If it is empty, nothing is kept.
	Out string
	// Flags go to every process, PartyFlags to every party, and ShopFlags to the shop.
	Flags, PartyFlags, ShopFlags []string
	Blind, Discreet              bool
	// Seed is the one among the ShopFlags.
	Seed uint64
	// From is the agreement that a renegotiation replaces, as among the ShopFlags. The Scenario is then resumed.
	From string
	// OutliveConsumers leaves it to the shop what to do about a consumer that has stopped.
	OutliveConsumers bool
	// Close makes the shop close with the best so far when it is closed.
	Close <-chan struct{}
	// Attend, if set, is told the shop's kit and output folder once it runs. Stop is called when it is over.
	Attend func(kit, out string) (stop func())
}

// Run negotiates, and returns the report of someone who holds every party's file.
func (n Negotiation) Run(ctx context.Context) (report.Negotiation, error) {
	group, err := launch.NewGroup()
	if err != nil {
		return report.Negotiation{}, err
	}
	defer group.Close()
	out := cmp.Or(n.Out, filepath.Join(group.Dir, "out"))
	before, err := n.readEarlier()
	if err != nil {
		return report.Negotiation{}, err
	}
	if err := n.supervise(ctx, group, out, before); err != nil {
		return report.Negotiation{}, err
	}
	page, err := n.report(out)
	if before.agreement != nil {
		page.Before = before.agreement.Schedule
	}
	if err != nil || n.Out == "" {
		return page, err
	}
	return page, errors.Join(page.Write(n.Out), n.retireConsumers(page.Result))
}

// supervise starts the processes, and returns when the parties are done or one process fails.
func (n Negotiation) supervise(ctx context.Context, group *launch.Group, out string, before earlier) error {
	_, kits, err := provision.Kits(provision.Request{
		Scenario: n.Dir, Out: group.Dir, URLs: []string{launch.Loopback},
		Discreet: n.Discreet, Seed: &before.blurSeed, Renegotiation: n.From != "",
	})
	if err != nil {
		return err
	}
	server, url, err := group.StartBroker(n.Flags...)
	if err != nil {
		return err
	}
	failed := make(chan error, len(kits)+1)
	go func() { failed <- cmp.Or(server.Wait(), errors.New("the broker stopped")) }()
	var shop *launch.Child
	for _, kit := range slices.Backward(kits) { // the shop last, so that its first invitation finds most
		command, takesPart := n.command(kit, url, out)
		if !takesPart {
			continue
		}
		flags, err := before.remind(kit)
		if err != nil {
			return err
		}
		command.Args = append(command.Args, flags...)
		child, err := group.Start(command)
		if err != nil {
			return err
		}
		if kit.Role == broker.JobShop {
			shop = child
			if n.Attend != nil {
				defer n.Attend(kit.Dir, out)()
			}
		} else if kit.Role != broker.Consumer || !n.OutliveConsumers {
			go func() {
				if err := child.Wait(); err != nil {
					failed <- err
				}
			}()
		}
	}
	for closing := n.Close; ; {
		select {
		case <-closing:
			shop.Interrupt()
			closing = nil
		case <-shop.Done():
			if err := shop.Wait(); err != nil {
				return err
			}
			group.Await(server)
			return nil
		case err := <-failed:
			return explained(shop, err)
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// explained prefers the shop's account of a failure to that of a consumer, which may only have declined.
func explained(shop *launch.Child, err error) error {
	// A shop that has been told needs this long at most to save its checkpoint and say why it ends.
	const grace = 3 * time.Second
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 {
		return err
	}
	select {
	case <-shop.Done():
		return cmp.Or(shop.Wait(), err)
	case <-time.After(grace):
		return err
	}
}

func (n Negotiation) command(kit provision.Kit, url, out string) (c launch.Command, takesPart bool) {
	c.Args = slices.Concat([]string{string(kit.Role), kit.Dir, "--broker-url", url}, n.Flags, n.PartyFlags)
	switch {
	case kit.Role == broker.JobShop:
		c.Name = "the job shop"
		c.Args = append(append(c.Args, n.ShopFlags...), "--out", out)
		return c, true
	case kit.Role == broker.Consumer:
		c.Name = fmt.Sprintf("consumer %q", kit.Name)
		c.Args = append(c.Args, "--no-privacy-warning") // the run's user is told once for all
		if n.Out == "" {
			c.Args = append(c.Args, "--no-report")
		}
	case kit.Role == broker.Tally && n.Blind:
		c.Name = "the tally"
	default:
		return c, false
	}
	// These do one thing at a time. Where they share cores, spare threads only spin.
	if len(n.Scenario.Consumers) >= runtime.GOMAXPROCS(0)/2 {
		c.Env = []string{"GOMAXPROCS=1"}
	}
	c.Args = append(c.Args, "--out", filepath.Join(out, kit.Folder()))
	return c, true
}

func (n Negotiation) report(out string) (report.Negotiation, error) {
	result, err := agreement.Read(filepath.Join(out, agreement.File))
	if err != nil {
		return report.Negotiation{}, err
	}
	taken, err := minutes.Read(out)
	if err != nil {
		return report.Negotiation{}, err
	}
	page, err := taken.Report(n.Scenario.Shop, result, "", report.Secrets(n.Scenario)...)
	page.Title = n.Title
	page.Labels = n.Scenario.Labels
	return page, err
}
