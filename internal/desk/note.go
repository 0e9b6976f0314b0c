package desk

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/jsonfile"
)

const (
	noteFile    = "approval.json"
	lockFile    = ".approval.lock"
	noteVersion = 1
)

// state is where a proposal stands. It is empty on a desk that has never had one.
type state string

const (
	waiting   state = "waiting"
	approved  state = "approved"
	declined  state = "declined"
	withdrawn state = "withdrawn" // unanswered, and no longer wanted
	cleared   state = "cleared"   // the agent has signed or refused
)

// Note describes the latest proposal.
type Note struct {
	Version     int    `json:"version"`
	Negotiation string `json:"negotiation"`
	Digest      string `json:"digest"`
	State       state  `json:"state"`
	// ByProgram says that an integrator's approver decides, and no person is asked.
	ByProgram bool `json:"by_program,omitempty"`
	// Code is shown with the proposal. An answer that quotes it is for this proposal only.
	Code string `json:"code"`
	// Replaces says that the proposal before it went unanswered, so a person may still be reading that one.
	Replaces bool      `json:"replaces,omitempty"`
	PostedAt time.Time `json:"posted_at"`
	// Out is the folder of the proposal's files.
	Out string `json:"out"`
	// Summary has the party's own dates, as lines for a terminal.
	Summary []string `json:"summary,omitempty"`
}

func (n Note) concerns(proposal agreement.Proposal) bool {
	return n.Negotiation == proposal.Result.Negotiation && n.Digest == proposal.Digest
}

func (n Note) asksPerson() bool { return n.State == waiting && !n.ByProgram }

func (n Note) isAnswered() bool { return n.State == approved || n.State == declined }

// end leaves no file behind that would still ask for an answer.
func (n Note) end(folder string, to state) error {
	if err := n.removeFiles(); err != nil {
		return err
	}
	n.State = to
	n.Summary = nil
	return n.write(folder)
}

func (n Note) write(folder string) error {
	return jsonfile.Write(filepath.Join(folder, noteFile), n, 0o600)
}

// read returns the zero note if the folder has none.
func read(folder string) (Note, error) {
	path := filepath.Join(folder, noteFile)
	n, err := jsonfile.Read[Note](path, noteVersion)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Note{}, nil
	case err != nil:
		return Note{}, err
	case !slices.Contains([]state{waiting, approved, declined, withdrawn, cleared}, n.State):
		return Note{}, fmt.Errorf("%s: %q is not a state of a proposal", path, n.State)
	}
	return *n, nil
}

// locked keeps others from a folder's note while it is used, since the agent and the person are different processes.
func locked(folder string, use func(Note) error) error {
	lock := flock.New(filepath.Join(folder, lockFile))
	if err := lock.Lock(); err != nil {
		return fmt.Errorf("%s: %w", folder, err)
	}
	defer lock.Close()
	n, err := read(folder)
	if err != nil {
		return err
	}
	return use(n)
}

// find returns the newer of the notes in the kit and in the output folder.
func (d Desk) find() (folder string, n Note, err error) {
	inKit, kitErr := read(d.Kit)
	inOut, outErr := read(d.Out)
	if inOut.PostedAt.After(inKit.PostedAt) {
		return d.Out, inOut, errors.Join(kitErr, outErr)
	}
	return d.Kit, inKit, errors.Join(kitErr, outErr)
}
