// Package desk is where a proposal waits for a person.
//
// The agent and the person meet only in one file, the note. The terminal, the live
// page and parley approve all write the answer there, so it outlasts the agent.
package desk

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/hook"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/atomicfile"
)

const (
	// lookEvery is how often a note is read again: at once to a person, and no load over days.
	lookEvery = 200 * time.Millisecond
	// codeLength gives 30 bits. A code is drawn here, so a shop cannot search for two proposals that share one.
	codeLength = 6
)

// Desk is one party's. It holds one proposal at a time.
type Desk struct {
	// Kit keeps the note, unless it is read-only.
	Kit string
	// Out keeps the proposal's files, and the note of a read-only kit.
	Out string
}

// Post lays a proposal on the desk, and returns the wait for its answer: that of
// the program, or of a person if it is nil. A person's earlier answer to it stands.
func (d Desk) Post(page report.Negotiation, proposal agreement.Proposal, program agreement.Approver) (agreement.Approver, error) {
	folder, err := atomicfile.FirstWritable(d.Kit, d.Out)
	if err != nil {
		return nil, err
	}
	fresh, err := d.newNote(page, proposal)
	if err != nil {
		return nil, err
	}
	fresh.ByProgram = program != nil
	err = locked(folder, func(n Note) error {
		isSame := n.concerns(proposal)
		if isSame && n.isAnswered() && program == nil {
			return nil
		}
		if isSame {
			fresh.Code = n.Code
			fresh.Replaces = n.Replaces
		} else {
			fresh.Replaces = n.State == waiting || n.State == withdrawn
		}
		html, err := page.ProposalPage(d.question(folder, fresh))
		if err != nil {
			return fmt.Errorf("cannot write the proposal: %w", err)
		}
		if err := n.removeFiles(); err != nil {
			return err
		}
		// The note comes first, so that whoever sees a file can answer it.
		if err := fresh.write(folder); err != nil {
			return err
		}
		return fresh.writeFiles(html, proposal.Result)
	})
	if program != nil {
		return guarded(program), err
	}
	return func(ctx context.Context, proposal agreement.Proposal) (bool, error) {
		return await(ctx, folder, proposal)
	}, err
}

func (d Desk) newNote(page report.Negotiation, proposal agreement.Proposal) (Note, error) {
	out, outErr := filepath.Abs(d.Out)
	summary, summaryErr := page.Summary()
	return Note{
		Version:     noteVersion,
		Negotiation: proposal.Result.Negotiation,
		Digest:      proposal.Digest,
		State:       waiting,
		Code:        rand.Text()[:codeLength],
		PostedAt:    time.Now().UTC(),
		Out:         out,
		Summary:     summary,
	}, errors.Join(outErr, summaryErr)
}

func await(ctx context.Context, folder string, proposal agreement.Proposal) (bool, error) {
	look := time.NewTicker(lookEvery)
	defer look.Stop()
	for {
		n, err := read(folder)
		switch {
		case err != nil:
			return false, err
		case !n.concerns(proposal):
			return false, fmt.Errorf("%s: it was removed, or another agent runs from this kit and has replaced the proposal", filepath.Join(folder, noteFile))
		case n.isAnswered():
			return n.State == approved, nil
		}
		select {
		case <-ctx.Done():
			return false, context.Cause(ctx)
		case <-look.C:
		}
	}
}

// Withdraw takes back a negotiation's proposal, if it still waits. An answer is kept.
func (d Desk) Withdraw(negotiation string) error {
	return d.close(negotiation, withdrawn, func(n Note) bool { return n.State == waiting })
}

// Clear ends a negotiation's proposal once the agent has signed or refused it, so that its answer counts only once.
func (d Desk) Clear(negotiation string) error {
	return d.close(negotiation, cleared, func(n Note) bool { return n.State != cleared })
}

func (d Desk) close(negotiation string, to state, applies func(Note) bool) error {
	// Most agents never post, so look before locking. A note that cannot be read is no reason not to sign.
	folder, n, err := d.find()
	if err != nil || n.Negotiation != negotiation {
		return nil //nolint:nilerr // Post and Answer report it
	}
	return locked(folder, func(n Note) error {
		if n.Negotiation != negotiation || !applies(n) {
			return nil
		}
		return n.end(folder, to)
	})
}

// guarded turns a panic in an integrator's approver into an error. It runs on a goroutine of the agent's, where its author cannot recover.
func guarded(program agreement.Approver) agreement.Approver {
	return func(ctx context.Context, proposal agreement.Proposal) (isApproved bool, err error) {
		defer hook.Recover(&err, "Approve")
		return program(ctx, proposal)
	}
}
