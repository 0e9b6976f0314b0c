package jobshop

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/minutes"
)

// A checkpoint file is a header line, a checkpoint in gob, and the SHA-256 of both.
const (
	checkpointFile    = "checkpoint"
	checkpointHeader  = "parley checkpoint %d\n"
	checkpointVersion = 1
)

// A search is saved at most once in saveEvery, and more seldom if it must be to run searchPerSave times
// as long as a save takes. So a crash loses little, and saving costs 2% of the time at most.
const (
	saveEvery     = time.Second
	searchPerSave = 50
)

// checkpoint is where a negotiation stands. It has a Search, then an unsigned
// Result, then a signed one.
type checkpoint struct {
	Inputs      map[string]string // what the negotiation began with, by name
	Negotiation string
	Absent      []string
	Search      []byte
	Delay       time.Duration // the round trip that the Search plans for
	ClosedEarly bool
	Minutes     *minutes.Minutes
	Result      *agreement.Result
	Delivered   bool // every party has confirmed its copy of the signed result

	Floor     *consent.Floor // of the Result
	Objectors []string       // the parties whose rankings call the Result unacceptable, until they have been asked
	Awaited   []string       // the consumers that wait for a person's approval
	Declined  []string       // the parties that declined, until the next lobby; other inputs then start afresh
	Confirmed []string       // the parties that have confirmed the conclusion, and may have left
}

// store keeps the checkpoint of one output folder, which it locks.
type store struct {
	checkpoint
	path     string
	lock     *flock.Flock
	nextSave time.Time
}

// openStore resumes the negotiation in dir, or starts a new one.
func openStore(dir string, inputs, keys map[string]string) (*store, error) {
	if err := atomicfile.Prepare(dir); err != nil {
		return nil, err
	}
	s := &store{path: filepath.Join(dir, checkpointFile), lock: flock.New(filepath.Join(dir, ".lock"))}
	isLocked, err := s.lock.TryLock()
	if err != nil || !isLocked {
		return nil, errors.Join(fmt.Errorf("%s is in use by another job shop", dir), err)
	}
	if err := s.resume(inputs, keys); err != nil {
		s.close()
		return nil, fmt.Errorf("%s: %w; move it away or use another output folder to start afresh", s.path, err)
	}
	return s, nil
}

// resume takes up the stored negotiation if it is unfinished and has these inputs.
// Otherwise it begins a new one, unless that would throw a search away.
func (s *store) resume(inputs, keys map[string]string) error {
	err := s.read()
	if errors.Is(err, fs.ErrNotExist) {
		s.begin(inputs)
		return nil
	}
	if err != nil {
		return err
	}

	changed := difference(s.Inputs, inputs)
	isUnfinished := !s.isSigned() || s.signedWith(keys) && !s.Delivered
	hasSearched := s.Search != nil || s.Result != nil
	switch {
	case changed == "" && isUnfinished:
		return nil
	case s.isSigned() && !s.Delivered:
		// The shop may have stopped before it wrote its own copy.
		if err := s.Result.Keep(filepath.Dir(s.path)); err != nil {
			return err
		}
	case !s.isSigned() && hasSearched && len(s.Declined) == 0:
		return fmt.Errorf("it is from an unfinished negotiation with another %s", changed)
	}
	s.begin(inputs)
	return nil
}

func (s *store) begin(inputs map[string]string) {
	s.checkpoint = checkpoint{Inputs: inputs, Negotiation: uuid.NewString()}
}

// undelivered returns the signed result in a folder's checkpoint if some party has not confirmed it, or else nil.
func undelivered(dir string, keys map[string]string) *agreement.Result {
	s := &store{path: filepath.Join(dir, checkpointFile)}
	if s.read() != nil || !s.signedWith(keys) || s.Delivered {
		return nil
	}
	return s.Result
}

func (s *store) isSigned() bool { return s.Result != nil && len(s.Result.Signatures) > 0 }

// signedWith reports whether the result is signed, and by the keys that the parties have now.
func (s *store) signedWith(keys map[string]string) bool {
	if !s.isSigned() {
		return false
	}
	for party, key := range s.Result.Keys {
		if keys[party] != key {
			return false
		}
	}
	return true
}

func (s *store) read() error {
	data, err := os.ReadFile(s.path)
	if err != nil {
		return err
	}
	var version int
	content := data[:max(0, len(data)-sha256.Size)]
	_, err = fmt.Fscanf(bytes.NewReader(content), checkpointHeader, &version)
	if err == nil && version > checkpointVersion {
		return fmt.Errorf("version %d needs a newer Parley", version)
	}
	sum := sha256.Sum256(content)
	if err != nil || !bytes.HasSuffix(data, sum[:]) {
		return errors.New("the checkpoint is damaged")
	}
	_, saved, _ := bytes.Cut(content, []byte("\n"))
	return mechanism.Restore(&s.checkpoint, saved)
}

func (s *store) save() error {
	saved, err := mechanism.Save(&s.checkpoint)
	if err != nil {
		return err
	}
	content := append(fmt.Appendf(nil, checkpointHeader, checkpointVersion), saved...)
	sum := sha256.Sum256(content)
	return atomicfile.Write(s.path, append(content, sum[:]...), 0o600)
}

func (s *store) saveSearch(m mechanism.Mechanism) (err error) {
	began := time.Now()
	if s.Search, err = m.Save(); err != nil {
		return err
	}
	err = s.save()
	s.nextSave = time.Now().Add(max(saveEvery, searchPerSave*time.Since(began)))
	return err
}

func (s *store) isSaveDue() bool { return time.Now().After(s.nextSave) }

func (s *store) close() { _ = s.lock.Close() }
