package neighbour

// decode schedules the sequence after the parent's first genes, which stand.
func (m *Maker) decode(first int, fill Fill) {
	m.bookmarks.Rewind(&m.made.Timeline, first)
	hasFastPath := m.rules.Classic && fill != FillAll
	var stays []bool
	if fill == FillNew {
		stays = m.skipsHole
	}
	for i := 0; i < len(m.sequence); i++ {
		if hasFastPath { // it stops at an operation that may find a hole
			i += m.made.AppendClassic(m.sequence[i:], stays)
		}
		if i < len(m.sequence) {
			m.placeNext(int(m.sequence[i]), fill)
		}
	}
}

// placeNext places an operation at the end of its queues, or in a hole if it may.
func (m *Maker) placeNext(op int, fill Fill) {
	t := &m.made
	mayFill := fill == FillAll || (fill == FillNew && !m.skipsHole[op])
	if mayFill && m.rules.HasGroups && m.marks[op]&pinned == 0 {
		m.pickUnits(op, fill)
	}
	isStale := t.Requeue(op)
	if mayFill && m.mayFindAHole(op) && m.finder.dropIn(&t.Timeline, op) {
		t.Placed(op)
		m.noteDisplaced()
		return
	}
	// The classic fast path does not tell the revision what it changes.
	if isStale || m.rules.Classic {
		t.Place(op)
		t.Placed(op)
	}
}

// mayFindAHole is a quick look that spares most operations the search.
func (m *Maker) mayFindAHole(op int) bool {
	t := &m.made
	mode := t.Mode(op)
	if len(mode.Needs) > 0 {
		return true
	}
	before := t.Tasks[op].Before
	return before != none && (m.isFirst(op) || t.Tasks[before].Start >= t.Tasks[op-1].End+mode.Work)
}

// noteDisplaced notes the operations that follow the hole just filled.
func (m *Maker) noteDisplaced() {
	for _, l := range m.finder.hole {
		if l.after != none {
			m.displaced = append(m.displaced, m.key(int32(m.made.Tasks[l.after].Op)))
		}
	}
}
