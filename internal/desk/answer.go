package desk

import (
	"errors"
	"fmt"
	"strings"
)

// The reasons for which an answer is not taken.
var (
	ErrNothingWaits = errors.New("no proposal is waiting")
	ErrCode         = errors.New("nothing was answered")
)

// Verdict is a person's answer.
type Verdict bool

// The two verdicts.
const (
	Approve Verdict = true
	Decline Verdict = false
)

// Receipt tells a person that their answer has been taken.
func (v Verdict) Receipt() string {
	if v == Approve {
		return "Approved. The agent signs as soon as the negotiation lets it."
	}
	return "Declined. The agent will not sign it."
}

// Waiting returns the proposal that waits for a person, if one does.
func (d Desk) Waiting() (Note, bool) {
	_, n, err := d.find()
	return n, err == nil && n.asksPerson()
}

// Answer gives a person's verdict on the waiting proposal, and returns that as it was. The
// first answer is final. The code may be empty, unless it approves a proposal that replaces another.
func (d Desk) Answer(verdict Verdict, code string) (answered Note, err error) {
	folder, n, err := d.find()
	if err != nil {
		return n, err
	}
	// Without a note, the folder may be a read-only kit, which cannot be locked.
	if err := n.admits(verdict, code); err != nil {
		return n, err
	}
	err = locked(folder, func(n Note) error {
		answered = n
		if err := n.admits(verdict, code); err != nil {
			return err
		}
		if verdict == Approve {
			return n.end(folder, approved)
		}
		return n.end(folder, declined)
	})
	return answered, err
}

// admits never gives the code away: it is to come from the proposal that the person has read.
func (n Note) admits(verdict Verdict, code string) error {
	switch {
	case n.isAnswered():
		return fmt.Errorf("%w: the last one has already been %s", ErrNothingWaits, n.State)
	case n.State == withdrawn:
		return fmt.Errorf("%w: the last one was withdrawn", ErrNothingWaits)
	case !n.asksPerson():
		return ErrNothingWaits
	case code != "" && !strings.EqualFold(code, n.Code):
		return fmt.Errorf("%w: %q is not the code of the proposal that waits now; open %s again", ErrCode, code, n.Page())
	case code == "" && n.Replaces && verdict == Approve:
		return fmt.Errorf("%w: this proposal replaces one that nobody answered; open %s again, and give its code with --code", ErrCode, n.Page())
	}
	return nil
}
