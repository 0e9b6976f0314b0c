//go:build !purego

package batch

import "golang.org/x/sys/cpu"

var haveAVX2 = cpu.X86.HasAVX2

// runAVX2 is [runInGo].
//
//go:noescape
func runAVX2(state *row[int32], program []vectorStep)

//go:noescape
func pauseAVX2(ends, a, b *row[int32], floor, work int32, idle *gaps[int32])

//go:noescape
func avoidAVX2(starts, a, b *row[int32], floor, from, to int32, idle *gaps[int32])

//go:noescape
func storeAVX2(to, values *row[int32], plus int32, lanes laneSet)

//go:noescape
func takeSimpleAVX2(rows *row[int32], ways *way[int32], program []instruction[int32]) int

// avx2 is [rowMath] for all lanes at once.
type avx2 struct{}

func newAVX2() rowMath[int32] { return new(avx2) }

func (*avx2) pause(ends, a, b *row[int32], floor, work int32, g *gaps[int32], _ laneSet) {
	pauseAVX2(ends, a, b, floor, work, g)
}

func (*avx2) avoid(starts, a, b *row[int32], floor int32, part gap[int32], g *gaps[int32], _ laneSet) {
	avoidAVX2(starts, a, b, floor, part.from, part.to, g)
}

func (*avx2) store(to, values *row[int32], plus int32, lanes laneSet) {
	storeAVX2(to, values, plus, lanes)
}

func (*avx2) takeSimple(rows []row[int32], ways []way[int32], program []instruction[int32]) int {
	return takeSimpleAVX2(&rows[0], &ways[0], program)
}
