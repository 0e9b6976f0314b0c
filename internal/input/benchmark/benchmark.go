// Package benchmark reads the file formats of published job shop instances.
package benchmark

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// Format names a way to write an instance down.
type Format string

// The formats. All start with the numbers of jobs and machines.
const (
	// JSPLIB, which is also the OR-Library's, has a line of machine and time pairs for each job.
	JSPLIB Format = "jsplib"
	// Taillard has a matrix of times and then one of machines.
	Taillard Format = "taillard"
	// Flexible has a line for each job: the number of operations, and for each
	// the number of alternatives and their machine and time pairs.
	Flexible Format = "flexible"
)

const unsupported = "the file's format is not supported (those that are: jsplib, taillard and flexible)"

// Instance is a shop without names or owners. Machines count from 0.
type Instance struct {
	Machines int
	Jobs     [][]schedule.Operation
}

var readers = map[Format]func(*reader) error{
	JSPLIB:   (*reader).readJSPLIB,
	Taillard: (*reader).readTaillard,
	Flexible: (*reader).readFlexible,
}

// Parse reads a file's text. An empty format is told from the content. Of
// several instances, pick chooses one by its name or its number from 1.
func Parse(file, text string, format Format, pick string) (Instance, error) {
	if format != "" && readers[format] == nil {
		return Instance{}, fmt.Errorf("format %q is not supported; choose %s, %s or %s", format, JSPLIB, Taillard, Flexible)
	}
	instance, err := parse(text, format, pick)
	if m, ok := errors.AsType[mistake](err); ok {
		return Instance{}, fmt.Errorf("%s:%d: %w", file, m.line, err)
	} else if err != nil {
		return Instance{}, input.PathError(file, err)
	}
	return instance, nil
}

func parse(text string, format Format, pick string) (Instance, error) {
	sections, err := split(text)
	if err != nil {
		return Instance{}, err
	}
	chosen, err := choose(sections, pick)
	switch {
	case err != nil:
		return Instance{}, err
	case format != "":
		return newReader(chosen).read(format)
	case chosen.hasBlocks:
		return newReader(chosen).read(Taillard)
	}
	return detect(chosen)
}

func choose(sections []section, pick string) (section, error) {
	if i := slices.IndexFunc(sections, func(s section) bool { return pick != "" && strings.EqualFold(s.name, pick) }); i >= 0 {
		return sections[i], nil
	}
	switch number, _ := strconv.Atoi(pick); {
	case len(sections) == 0:
		return section{}, errors.New("no instance found, since no line gives the numbers of jobs and machines; " + unsupported)
	case number >= 1 && number <= len(sections):
		return sections[number-1], nil
	case pick == "" && len(sections) == 1:
		return sections[0], nil
	case pick == "":
		return section{}, fmt.Errorf("the file holds %d instances; choose one with --instance, by its name or its number from 1", len(sections))
	}
	return section{}, fmt.Errorf("no instance %q among the file's %d", pick, len(sections))
}

// detect tries every format. If none fits, it reports on the one that got furthest.
func detect(s section) (Instance, error) {
	var found, closest *reader
	var closestErr error
	for _, format := range []Format{JSPLIB, Flexible, Taillard} {
		r := newReader(s)
		r.detecting = true
		switch _, err := r.read(format); {
		case err != nil && (closest == nil || r.progress > closest.progress):
			closest = r
			closestErr = fmt.Errorf("%w (read as %s)", err, format)
		case err != nil:
		case found == nil || r.isPlainlyBetterThan(found):
			found = r
		case !reflect.DeepEqual(found.Instance, r.Instance):
			return Instance{}, s.lines[0].errorf("the instance reads both as %s and as %s; choose with --format", found.format, format)
		}
	}
	if found == nil {
		return Instance{}, fmt.Errorf("%w; unless that is a slip, %s", closestErr, unsupported)
	}
	return found.Instance, nil
}
