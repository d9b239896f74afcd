package lattice

import "anrkernel/anr/internal/problem"

// Witness is a network with hidden levels and priorities under which it explains the data.
type Witness struct {
	Reactions []problem.Reaction
	// Faster holds the pairs of Reactions in which the first fires where the second is enabled.
	Faster [][2]int
	// Levels has, for each class of states, a bit for each hidden species that is present.
	Levels  []uint
	Changes int
}

// Changes counts the responses on which the solver's model changes a hidden species.
func (m *Model) Changes() (changes int) {
	for _, l := range m.Changed {
		if m.Holds(l) {
			changes++
		}
	}
	return changes
}

// Witness reads the solver's model, which must be whole.
func (m *Model) Witness() *Witness {
	w := &Witness{Changes: m.Changes(), Levels: make([]uint, len(m.Levels))}
	mirror := uint(0)
	for h, l := range m.Mirrored {
		if m.Holds(l) {
			mirror |= 1 << h
		}
	}
	w.Reactions = make([]problem.Reaction, len(m.order.nodes))
	for i, n := range m.order.nodes {
		if w.Reactions[i] = m.Candidates[n.candidate].Reaction; mirror != 0 {
			w.Reactions[i] = m.Problem.Mirror(w.Reactions[i], mirror)
		}
	}
	w.Faster = make([][2]int, len(m.order.arcs))
	for i, a := range m.order.arcs {
		w.Faster[i] = [2]int{int(a.faster), int(a.slower)}
	}
	for class, levels := range m.Levels {
		w.Levels[class] = mirror
		for h, l := range levels {
			if m.Holds(l) {
				w.Levels[class] ^= 1 << h
			}
		}
	}
	return w
}
