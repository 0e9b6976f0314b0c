// Package command takes a consumer's costs from another program, which reads and
// writes one JSON object a line. docs/objectives.md has the format.
package command

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/schedule"
)

// rememberedBytes bounds the completion times whose costs are kept. Most candidates
// leave a consumer's jobs where an earlier one had them, and need not be asked about again.
const rememberedBytes = 16 << 20

// Program is a running objective. It is an [objective.Judge].
type Program struct {
	process *process
	clock   schedule.Clock
	jobs    []int

	// known gives the place in appraisals of each list of completion times, as JSON.
	known      map[string]int
	knownBytes int
	appraisals []objective.Appraisal

	batch    []int  // places in appraisals
	question []byte // the lists of the batch that are new
	asked    int    // how many those are
	ends     []byte
	answers  []objective.Appraisal
}

// greeting is the first line that the program reads.
type greeting struct {
	Jobs     []string  `json:"jobs"`
	Unit     string    `json:"unit"`
	Start    time.Time `json:"start,omitzero"`
	Consumer string    `json:"consumer"`
}

// Start runs a command line in the shell. The program has so long for each answer.
func Start(ctx context.Context, line string, timeout time.Duration, shop *schedule.Shop, consumer int) (*Program, error) {
	hello := greeting{Unit: shop.Clock.Unit, Start: shop.Clock.Start, Consumer: shop.Consumers[consumer]}
	for _, job := range shop.JobsOf(consumer) {
		hello.Jobs = append(hello.Jobs, shop.Jobs[job].Name)
	}
	first, err := json.Marshal(hello)
	if err != nil {
		return nil, err
	}
	process, err := startProcess(ctx, line, timeout, append(first, '\n'))
	if err != nil {
		return nil, err
	}
	return &Program{process: process, clock: shop.Clock, jobs: shop.JobsOf(consumer), known: map[string]int{}}, nil
}

// Close ends the program.
func (p *Program) Close() { p.process.stop() }

// Note implements [objective.Judge].
func (p *Program) Note(out *schedule.Outcome) {
	p.ends = append(p.ends[:0], '[')
	for i, job := range p.jobs {
		if i > 0 {
			p.ends = append(p.ends, ',')
		}
		p.ends = strconv.AppendFloat(p.ends, p.clock.Units(out.JobEnd[job]), 'f', -1, 64)
	}
	p.ends = append(p.ends, ']')

	place, isKnown := p.known[string(p.ends)]
	if !isKnown {
		place = len(p.appraisals) + p.asked
		p.known[string(p.ends)] = place
		p.knownBytes += len(p.ends) + entryBytes
		if p.asked > 0 {
			p.question = append(p.question, ',')
		}
		p.question = append(p.question, p.ends...)
		p.asked++
	}
	p.batch = append(p.batch, place)
}

// entryBytes is about what an entry of known takes besides its key, with its appraisal.
const entryBytes = 64

// Appraise implements [objective.Judge].
func (p *Program) Appraise() ([]objective.Appraisal, error) {
	batch := p.batch
	p.batch = p.batch[:0]
	if p.asked > 0 {
		answered, err := p.ask()
		if err != nil {
			p.forget()
			return nil, err
		}
		p.appraisals = append(p.appraisals, answered...)
	}
	p.answers = p.answers[:0]
	for _, place := range batch {
		p.answers = append(p.answers, p.appraisals[place])
	}
	if p.knownBytes > rememberedBytes {
		p.forget()
	}
	return p.answers, nil
}

func (p *Program) forget() {
	clear(p.known)
	p.knownBytes = 0
	p.appraisals = p.appraisals[:0]
}

func (p *Program) ask() ([]objective.Appraisal, error) {
	asked := p.asked
	question := fmt.Appendf(nil, "{\"ends\":[%s]}\n", p.question)
	p.question = p.question[:0]
	p.asked = 0

	line, err := p.process.converse(question)
	if err != nil {
		return nil, err
	}
	appraisals, err := parseAnswer(line, asked)
	if err != nil {
		return nil, p.process.fail(fmt.Errorf("answered %s: %w", excerpt(line), err))
	}
	return appraisals, nil
}

func parseAnswer(line []byte, asked int) ([]objective.Appraisal, error) {
	var answer struct {
		Costs []*float64 `json:"costs"`
	}
	if err := json.Unmarshal(line, &answer); err != nil || answer.Costs == nil {
		return nil, errors.New(`it must print one line such as {"costs": [3.5, null]}, with finite numbers, and anything else on standard error`)
	}
	if len(answer.Costs) != asked {
		return nil, fmt.Errorf("that is %d costs for %d candidates", len(answer.Costs), asked)
	}
	appraisals := make([]objective.Appraisal, asked)
	for i, cost := range answer.Costs {
		if cost == nil {
			appraisals[i] = objective.Appraisal{Excess: 1, Unpriced: true}
		} else {
			appraisals[i].Cost = *cost
		}
	}
	return appraisals, nil
}

func excerpt(line []byte) string {
	const longest = 80
	if len(line) > longest {
		return fmt.Sprintf("%q…", line[:longest])
	}
	return fmt.Sprintf("%q", line)
}
