package tabu

const (
	// An order of two operations stays tabu for leastTenure steps and one more for each job to a
	// machine, or at random for up to half as long again. Less lets the search go round in circles.
	leastTenure = 4
	// tabuBits sizes the table of tabu orders. A few dozen are tabu at a time, so two seldom share an entry.
	tabuBits = 13
)

// entryOf hashes an order of two operations, whose numbers have 16 bits each, and keeps the highest bits.
// Operation 1 before 2 is the pair 0x0001_0002. The product is 0xb61f_f362, and its highest 13 bits are 5827.
func entryOf(earlier, later int32) uint32 {
	const goldenRatio = 0x9e3779b1 // spreads a pair over the highest bits
	pair := uint32(earlier)<<16 | uint32(later)
	return (pair * goldenRatio) >> (32 - tabuBits)
}

// passedBy returns the operations that a move takes path[from] past.
// On the path A B C D, the move from 0 to 2 passes B and C, and so does that from 3 to 1.
func (s *search) passedBy(from, to int) []int32 {
	return s.path[min(from+1, to):max(from, to+1)]
}

// forbidUndoing makes tabu each order of two operations that a move is about to reverse.
func (s *search) forbidUndoing(from, to int) {
	op := s.path[from]
	until := s.step + int32(s.tenure+s.rng.IntN(s.tenure/2+1))
	for _, passed := range s.passedBy(from, to) {
		if from < to {
			s.tabuUntil[entryOf(op, passed)] = until
		} else {
			s.tabuUntil[entryOf(passed, op)] = until
		}
	}
}

// isTabu reports whether a move would bring back an order that is tabu.
func (s *search) isTabu(from, to int) bool {
	op := s.path[from]
	for _, passed := range s.passedBy(from, to) {
		entry := entryOf(op, passed)
		if from < to {
			entry = entryOf(passed, op)
		}
		if s.tabuUntil[entry] >= s.step {
			return true
		}
	}
	return false
}
