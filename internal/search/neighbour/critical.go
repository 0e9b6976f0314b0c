package neighbour

import "math/rand/v2"

// hurry draws a move on a critical path to target: the chain of operations, each
// of which starts the moment the last ends. No other move can end target sooner.
//
// The path runs in blocks on one machine. An operation goes to the front or the
// back of its block, as in Balas and Vazacopoulos, "Guided local search with
// shifting bottleneck for job shop scheduling", or else to another machine.
func (m *Maker) hurry(wishes []Wish, target int32, rng *rand.Rand) []Wish {
	m.path = m.trace(m.path[:0], target, rng)
	p, path := m.Parent, m.path
	for range 8 {
		i := rng.IntN(len(path))
		op := int(path[i])
		if len(p.shop.Operation(op)) > 1 && rng.IntN(2) == 0 {
			return p.reassign(wishes, op, rng)
		}
		// The path runs backwards in time.
		front, back := i, i
		for front+1 < len(path) && p.tasks[path[front]].before == path[front+1] {
			front++
		}
		for back > 0 && p.tasks[path[back-1]].before == path[back] {
			back--
		}
		if front == back {
			continue
		}
		switch other := back + rng.IntN(front-back+1); {
		case i == front && other != i:
			return append(wishes, p.wish(op, p.timeOf(int(path[other]))+1))
		case i == back && other != i:
			return append(wishes, p.wish(op, p.timeOf(int(path[other]))))
		case i == front || i != back && rng.IntN(2) == 0:
			return append(wishes, p.wish(op, p.timeOf(int(path[back]))+1))
		default:
			return append(wishes, p.wish(op, p.timeOf(int(path[front]))))
		}
	}
	return wishes
}

// trace appends what held each operation up, from target back to the start.
func (p *Parent) trace(path []int32, target int32, rng *rand.Rand) []int32 {
	for op := target; op != none; {
		path = append(path, op)
		t := p.tasks[op]
		arrival := p.arrival(p.tasks, int(op), t.machine)
		switch {
		case t.before != none && (p.tasks[t.before].end > arrival || p.tasks[t.before].end == arrival && rng.IntN(2) == 0):
			op = t.before
		case p.opens[op]:
			op = none
		default:
			op--
		}
	}
	return path
}
