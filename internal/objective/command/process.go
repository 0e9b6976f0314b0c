package command

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	// longestLine has room for the costs of the largest request.
	longestLine = 64 << 20
	// grace is how long a program may take to end by itself once its input is closed.
	grace = time.Second
)

// process is a program that answers each line with a line.
type process struct {
	ctx     context.Context
	cmd     *exec.Cmd
	line    string
	timeout time.Duration
	input   io.WriteCloser
	output  *os.File
	unsent  []byte // goes before the first question

	lines   chan []byte // closed at the end of its output
	readErr error       // set before that
	exited  chan struct{}
	stopped chan struct{}
	stop    func()
	failure error // the first; the program is not asked again after it
}

func startProcess(ctx context.Context, line string, timeout time.Duration, greeting []byte) (*process, error) {
	p := &process{
		ctx: ctx, cmd: shell(line), line: line, timeout: timeout, unsent: greeting,
		lines: make(chan []byte), exited: make(chan struct{}), stopped: make(chan struct{}),
	}
	if err := p.start(); err != nil {
		return nil, fmt.Errorf("the objective command %q cannot be started: %w", line, err)
	}
	p.stop = sync.OnceFunc(p.end)
	go p.read()
	go func() {
		_ = p.cmd.Wait() // the state tells all
		close(p.exited)
	}()
	return p, nil
}

func (p *process) start() (err error) {
	// Unlike StdoutPipe, a pipe of our own can still be read after the program has ended.
	output, theirs, err := os.Pipe()
	if err != nil {
		return err
	}
	defer theirs.Close()
	p.output = output
	p.cmd.Stdout = theirs
	p.cmd.Stderr = os.Stderr
	if p.input, err = p.cmd.StdinPipe(); err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		output.Close()
	}
	return err
}

func (p *process) read() {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.output)
	scanner.Buffer(nil, longestLine)
	for scanner.Scan() {
		select {
		case p.lines <- bytes.Clone(scanner.Bytes()):
		case <-p.stopped:
			return
		}
	}
	p.readErr = scanner.Err()
}

// converse sends a line, and returns the answer.
func (p *process) converse(question []byte) ([]byte, error) {
	if p.failure != nil {
		return nil, p.failure
	}
	// A line too many would otherwise pass for the answer to the next question.
	select {
	case line, isOpen := <-p.lines:
		if isOpen {
			return nil, p.fail(fmt.Errorf("printed %s without being asked", excerpt(line)))
		}
	default:
	}

	// A program that does not read would block the writer. If writing fails, the program has ended or times out.
	written := make(chan struct{})
	text := append(p.unsent, question...) //nolint:gocritic // unsent is dropped next
	p.unsent = nil
	go func() {
		defer close(written)
		_, _ = p.input.Write(text)
	}()

	timeout := time.NewTimer(p.timeout)
	defer timeout.Stop()
	var answer []byte
	for lines := p.lines; lines != nil || written != nil; {
		select {
		case line, isOpen := <-lines:
			if !isOpen {
				return nil, p.fail(p.whySilent())
			}
			answer = line
			lines = nil
		case <-written:
			written = nil
		case <-timeout.C:
			return nil, p.fail(fmt.Errorf("has not answered within %v; does it flush its output after each line?", p.timeout))
		case <-p.ctx.Done():
			return nil, p.fail(fmt.Errorf("was interrupted: %w", context.Cause(p.ctx)))
		}
	}
	return answer, nil
}

// whySilent explains the end of the program's output.
func (p *process) whySilent() error {
	if errors.Is(p.readErr, bufio.ErrTooLong) {
		return fmt.Errorf("printed a line of more than %d MiB", longestLine>>20)
	}
	select {
	case <-p.exited:
		return fmt.Errorf("ended without an answer (%v)", p.cmd.ProcessState)
	case <-time.After(grace):
		return errors.New("closed its output without an answer")
	}
}

// fail ends the program for a cause that completes "the objective command".
func (p *process) fail(cause error) error {
	p.failure = fmt.Errorf("the objective command %q %w", p.line, cause)
	p.stop()
	return p.failure
}

func (p *process) end() {
	close(p.stopped)
	p.input.Close()
	if p.failure == nil {
		select {
		case <-p.exited:
		case <-time.After(grace):
		}
	}
	kill(p.cmd)
	<-p.exited
	p.output.Close()
}
