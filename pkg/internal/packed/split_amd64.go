//go:build !purego

package packed

import (
	"slices"

	"golang.org/x/sys/cpu"
)

func (s *split) run() (low int) {
	if cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT {
		most := len(s.ranges.First) + len(s.highs)/splitLanes
		*s.groups = slices.Grow((*s.groups)[:0], most)[:most]
		return splitAVX2(s, &(*s.groups)[0])
	}
	return s.runPortably()
}

// splitAVX2 is runPortably on four values at a time. Most ranges have no more,
// so its inner loop is well predicted. It loads every group before it places
// any, because a store whose address waits for a cache miss holds up the loads
// behind it wherever speculative store bypass is off, as in many virtual machines.
//
//go:noescape
func splitAVX2(s *split, groups *group) (low int)
