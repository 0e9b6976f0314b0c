// Package launch runs this program's other commands as child processes, and
// leaves none of them behind.
//
// Each child's standard input is a lifeline from the parent. The kernel closes
// it however the parent ends, even by SIGKILL, and the child then exits.
package launch

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// Group is a set of children with a private scratch folder, for their kits.
type Group struct {
	// Dir is the scratch folder. It goes when the group or the parent does.
	Dir      string
	children []*Child
}

// Command describes a child.
type Command struct {
	Name   string // for errors
	Args   []string
	Env    []string  // added to the parent's
	Stdout io.Writer // discarded if nil; standard error is the parent's
}

// Child is a process of a [Group].
type Child struct {
	process  *os.Process
	lifeline io.WriteCloser
	done     chan struct{}
	err      error
}

// NewGroup returns an empty group. The caller must Close it.
func NewGroup() (*Group, error) {
	dir, err := os.MkdirTemp("", scratchPrefix)
	if err != nil {
		return nil, err
	}
	return &Group{Dir: dir}, nil
}

// Start starts a child.
func (g *Group) Start(c Command) (*Child, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self, c.Args...)
	cmd.Env = append(append(os.Environ(), c.Env...), scratchVariable+"="+g.Dir)
	cmd.Stdout = c.Stdout
	cmd.Stderr = os.Stderr
	cmd.SysProcAttr = ownProcessGroup()
	child := &Child{done: make(chan struct{})}
	if child.lifeline, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := start(cmd); err != nil {
		return nil, fmt.Errorf("starting %s: %w", c.Name, err)
	}
	child.process = cmd.Process
	g.children = append(g.children, child)
	go func() {
		defer close(child.done)
		if err := cmd.Wait(); err != nil {
			child.err = fmt.Errorf("%s stopped: %w", c.Name, err)
		}
	}()
	return child, nil
}

// StartBroker runs `parley broker` on the kit in Dir/broker, and returns its
// URL once it listens. Kits issued for [Loopback] need this URL in place of their own.
func (g *Group) StartBroker(args ...string) (*Child, string, error) {
	announcement, stdout := io.Pipe()
	args = append([]string{"broker", filepath.Join(g.Dir, "broker")}, args...)
	child, err := g.Start(Command{Name: "the broker", Args: args, Stdout: stdout})
	if err != nil {
		return nil, "", err
	}
	go func() { stdout.CloseWithError(errors.Join(child.Wait(), io.ErrUnexpectedEOF)) }()
	url, err := bufio.NewReader(announcement).ReadString('\n')
	announcement.Close()
	return child, strings.TrimSpace(url), err
}

// Loopback is the URL to issue kits for, so that the broker picks a free port.
const Loopback = "tls://127.0.0.1:0"

// Await gives the children, but for one that never ends by itself, a moment to finish their files.
func (g *Group) Await(but *Child) {
	deadline := time.After(3 * time.Second)
	for _, child := range g.children {
		if child != but {
			select {
			case <-child.done:
			case <-deadline:
				return
			}
		}
	}
}

// Close kills the children that still run, waits for them, and removes Dir.
// The first started go last, so that nobody mourns the broker.
func (g *Group) Close() {
	for i := len(g.children) - 1; i >= 0; i-- {
		_ = g.children[i].process.Kill() // fails only if it has ended
		<-g.children[i].done
	}
	_ = os.RemoveAll(g.Dir)
}

// Done is closed when the child has ended.
func (c *Child) Done() <-chan struct{} { return c.done }

// Wait returns when the child has ended, with an error unless it succeeded.
func (c *Child) Wait() error {
	<-c.done
	return c.err
}

// Interrupt does to the child what Ctrl-C would.
func (c *Child) Interrupt() {
	_, _ = c.lifeline.Write([]byte{'!'}) // fails only if it has ended
}
