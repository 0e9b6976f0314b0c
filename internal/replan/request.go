package replan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/rowindex"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Request is a renegotiation as a user asks for it.
type Request struct {
	From     string // the agreement in force: a result, or its folder
	Now      string // a number or a date
	Progress string // the path of a table, or empty
}

// Read assesses the situation that a request describes. The agreement must be as the archive has it, if it does.
func (r Request) Read(public *scenarios.Public, kept archive.Archive) (*Situation, error) {
	if r.From == "" || r.Now == "" {
		return nil, errors.New("a renegotiation needs both --from, the agreement in force, and --now")
	}
	now, err := public.Moment("--now", r.Now)
	if err != nil {
		return nil, err
	}
	path := archive.ResultAt(r.From)
	previous, err := agreement.Read(path)
	if err != nil {
		return nil, err
	}
	if err := checkPrevious(previous, public.Shop, kept); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var progress []scenarios.Progress
	var warnings []string
	if r.Progress != "" {
		if progress, warnings, err = public.ReadProgress(r.Progress, goneJobs(public.Shop, previous)); err != nil {
			return nil, err
		}
	}
	s, err := Assess(public.Shop, previous, now, progress)
	if err != nil {
		return nil, err
	}
	s.Warnings = append(warnings, s.Warnings...)
	return s, nil
}

func checkPrevious(previous *agreement.Result, public *schedule.Shop, kept archive.Archive) error {
	if !archive.IsUUID(previous.Negotiation) {
		return errors.New("it does not name its negotiation by a UUID")
	}
	if previous.IsPart() {
		return errors.New("it is one consumer's part of a discreet agreement; the shop needs its own, the whole")
	}
	if len(previous.Signatures) == 0 && len(previous.Keys) > 0 {
		return errors.New("it is a proposal that nobody has signed")
	}
	if err := checkRows(previous.Schedule); err != nil {
		return err
	}
	signedFor, err := problemOf(previous, public, kept)
	if err != nil || signedFor == nil {
		return err
	}
	if a, b := signedFor.Clock, public.Clock; !a.Start.Equal(b.Start) || a.Unit != b.Unit {
		return fmt.Errorf("it counts its times from another start or in another unit than %s does now; keep both as they were", scenarios.PublicFile)
	}
	return previous.Verify(signedFor, nil)
}

// problemOf returns the public problem that an agreement was signed for, or nil if that is not at hand.
func problemOf(previous *agreement.Result, public *schedule.Shop, kept archive.Archive) (*schedule.Shop, error) {
	entry, isKept := kept.Find(previous.Negotiation)
	switch {
	case isKept && entry.Digest != previous.Digest():
		return nil, fmt.Errorf("it differs from the copy that was kept when it was signed, %s; say what really happened with --progress", entry.Path)
	case previous.Problem == public.Digest():
		return public, nil
	case isKept:
		return entry.Public()
	}
	return nil, nil
}

// checkRows is all that can be asked of a schedule whose problem is not known.
func checkRows(rows []schedule.Row) error {
	if len(rows) == 0 {
		return errors.New("it has no schedule")
	}
	seen := map[schedule.Row]bool{}
	for i, row := range rows {
		operation := schedule.Row{Job: row.Job, Operation: row.Operation}
		if seen[operation] || row.Start < 0 || row.End < row.Start {
			return fmt.Errorf("row %d: operation %d of job %q is listed twice, or its times are out of order", i+1, row.Operation, row.Job)
		}
		seen[operation] = true
	}
	return nil
}

// goneJobs returns the names of the jobs that an agreement has and a shop does not.
func goneJobs(shop *schedule.Shop, previous *agreement.Result) (names []string) {
	index := rowindex.New(shop)
	for _, row := range previous.Schedule {
		if _, exists := index.Job(row.Job); !exists {
			names = append(names, row.Job)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
