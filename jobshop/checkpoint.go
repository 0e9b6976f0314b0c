package jobshop

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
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
	path string
	lock *flock.Flock
	next time.Time
}

// inputs leaves out what is at its default, so that a later release may add settings.
func (c *chair) inputs() map[string]string {
	inputs := map[string]string{"public problem": c.shop.Digest(), "jobshop.yaml": digest(c.terms), "mechanism": c.Mechanism}
	set := func(name string, isSet bool, value string) {
		if isSet {
			inputs[name] = value
		}
	}
	set("seed", c.Seed != 0, digest(c.Seed))
	set("number of rounds", c.Rounds != 0, digest(c.Rounds))
	set("batch", c.Batch != 0, digest(c.Batch))
	set("number of rungs", c.Rungs != 0, digest(c.Rungs))
	set("delay", c.Delay != nil && *c.Delay > 0, digest(c.Delay))
	set("mode, blind or open", c.Blind, "blind")
	set("mode, discreet or not", c.Discreet, "discreet")
	set("floor", c.Floor != nil, digest(c.Floor))
	set("floor", c.FloorGDOA, GDOA)
	set("floor", c.FloorFIFO, "fifo")
	set("set of GDOA parameters", c.Evolution != nil, digest(c.Evolution))
	if s := c.sequel; s != nil {
		past, _ := c.shop.Past()
		inputs["agreement to replace"] = s.Previous.Digest()
		inputs["time for now, or progress"] = digest(past)
		set("freeze", s.freeze > 0, digest(s.freeze))
		set("floor", s.FloorPrevious, "previous")
		set("choice of a calm or a fresh plan", s.Afresh, "afresh")
	}
	return inputs
}

func digest[T any](value T) string {
	data, _ := json.Marshal(value) // the values are checked, finite and plain
	return fmt.Sprintf("%x", sha256.Sum256(data))
}

// openStore resumes the negotiation in dir, or starts a new one.
func openStore(dir string, inputs, keys map[string]string) (*store, error) {
	if err := atomicfile.Prepare(dir); err != nil {
		return nil, err
	}
	s := &store{path: filepath.Join(dir, checkpointFile), lock: flock.New(filepath.Join(dir, ".lock"))}
	if locked, err := s.lock.TryLock(); err != nil || !locked {
		return nil, errors.Join(fmt.Errorf("%s is in use by another job shop", dir), err)
	}
	if err := s.resume(inputs, keys); err != nil {
		s.close()
		return nil, fmt.Errorf("%s: %w; move it away or use another output folder to start afresh", s.path, err)
	}
	return s, nil
}

func (s *store) resume(inputs, keys map[string]string) error {
	switch err := s.read(); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	default:
		other := difference(s.Inputs, inputs)
		signed := s.Result != nil && len(s.Result.Signatures) > 0
		switch {
		case other == "" && (!signed || s.signedWith(keys) && !s.Delivered):
			return nil
		case signed && !s.Delivered:
			// The shop may have stopped before it wrote its own copy.
			if err := s.Result.Keep(filepath.Dir(s.path)); err != nil {
				return err
			}
		case !signed && (s.Search != nil || s.Result != nil) && len(s.Declined) == 0:
			return fmt.Errorf("it is from an unfinished negotiation with another %s", other)
		}
	}
	s.checkpoint = checkpoint{Inputs: inputs, Negotiation: uuid.NewString()}
	return nil
}

// undelivered returns the signed result in a folder's checkpoint if some party has not confirmed it, or else nil.
func undelivered(dir string, keys map[string]string) *agreement.Result {
	s := &store{path: filepath.Join(dir, checkpointFile)}
	if s.read() != nil || !s.signedWith(keys) || s.Delivered {
		return nil
	}
	return s.Result
}

// difference names the first input that differs, or is empty.
func difference(a, b map[string]string) (first string) {
	for _, inputs := range []map[string]string{a, b} {
		for name := range inputs {
			if a[name] != b[name] && (first == "" || name < first) {
				first = name
			}
		}
	}
	return first
}

func (s *store) signedWith(keys map[string]string) bool {
	if s.Result == nil || len(s.Result.Signatures) == 0 {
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
	if sum := sha256.Sum256(content); err != nil || !bytes.HasSuffix(data, sum[:]) {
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

// saveSearch puts the next save a second away, or as far as keeps saving to a fiftieth of the time.
func (s *store) saveSearch(m mechanism.Mechanism) (err error) {
	began := time.Now()
	if s.Search, err = m.Save(); err != nil {
		return err
	}
	err = s.save()
	s.next = time.Now().Add(max(time.Second, 50*time.Since(began)))
	return err
}

func (s *store) due() bool { return time.Now().After(s.next) }

func (s *store) close() { _ = s.lock.Close() }
