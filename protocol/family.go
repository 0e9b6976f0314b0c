package protocol

import "github.com/parley/parley/schedule"

// Family is a compact way to send similar chromosomes: a parent, and for each
// candidate the change that turns the parent into it.
type Family struct {
	Parent  schedule.Chromosome
	Changes []Change
}

// Change lists the genes that move, in their new order. With none, the
// candidate is the parent itself.
type Change []Move

// Move takes one gene to another place. Positions are those of the parent, and
// the gene keeps its operation, so it cannot pass another gene of its job, of
// one of its parts, or of an assembly that it is part of.
//
// In the parent A B C D, the moves from 3 to 1 and from 1 to 3 give A D C B: To marks
// a place, even if the gene there moves too.
type Move struct {
	From   uint16        // the gene's position
	To     uint16        // it goes before this position; the sequence's length means last
	Choice uint16        // its operation's choice
	Hold   schedule.Time // its operation's hold; always 0 in protocol 1
}

// Singles makes each chromosome a family of one.
func Singles(chromosomes []schedule.Chromosome) []Family {
	families := make([]Family, len(chromosomes))
	unchanged := []Change{nil}
	for i, c := range chromosomes {
		families[i] = Family{Parent: c, Changes: unchanged}
	}
	return families
}

// Candidates returns the number of candidates in all the families.
func Candidates(families []Family) int {
	n := 0
	for _, f := range families {
		n += len(f.Changes)
	}
	return n
}

// Child returns candidate i as a whole chromosome. Its change must be valid.
func (f Family) Child(shop *schedule.Shop, i int) schedule.Chromosome {
	child := f.Parent.Clone()
	change := f.Changes[i]
	moved := make([]bool, len(child.Sequence))
	for _, m := range change {
		moved[m.From] = true
	}
	mentions := make([]int, len(shop.Jobs))
	child.Sequence = child.Sequence[:0]
	for at := 0; at <= len(moved); at++ {
		for len(change) > 0 && int(change[0].To) == at {
			move := change[0]
			change = change[1:]
			job := f.Parent.Sequence[move.From]
			first, _ := shop.OperationsOf(int(job))
			move.applyTo(&child, first+mentions[job], len(moved))
			child.Sequence = append(child.Sequence, job)
			mentions[job]++
		}
		if at < len(moved) && !moved[at] {
			child.Sequence = append(child.Sequence, f.Parent.Sequence[at])
			mentions[f.Parent.Sequence[at]]++
		}
	}
	return child
}

func (m Move) applyTo(c *schedule.Chromosome, op, operations int) {
	if len(c.Choices) > 0 {
		c.Choices[op] = m.Choice
	}
	if m.Hold == c.Hold(op) {
		return
	}
	if len(c.Holds) == 0 {
		c.Holds = make([]schedule.Time, operations)
	}
	c.Holds[op] = m.Hold
}
