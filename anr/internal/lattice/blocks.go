package lattice

import (
	"math/bits"
	"slices"

	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/sat"
)

// span is the run of a response's moves that concern one species, lowest threshold first.
type span struct {
	species, base    int
	first, count     int
	mayFall, mayRise bool
}

// block is a set of moves that can happen in one firing.
type block struct {
	moves, rising uint64
	entry         *entry
}

func (b block) lead() int { return bits.TrailingZeros64(b.moves) }

type entry struct {
	reaction  problem.Reaction
	candidate int // -1 until it has a firing
}

// catalogue knows each reaction met so far: by its entry if a network may hold it, else as nil.
type catalogue struct {
	entries map[string]*entry
	// shapes has the blocks of responses, by their spans. Real data repeat few shapes.
	shapes map[string][]block
	key    []byte
}

func (e *encoder) openCatalogue() {
	e.entries, e.shapes = map[string]*entry{}, map[string][]block{}
	for _, r := range e.Only {
		e.entries[r.Key()] = &entry{r, -1}
	}
}

func (e *encoder) entryOf(terms []problem.Term) *entry {
	r := problem.Reaction{Terms: terms}
	e.key = r.AppendKey(e.key[:0])
	found, known := e.entries[string(e.key)]
	if known || e.Only != nil {
		return found
	}
	if e.usable(r) {
		found = &entry{problem.Reaction{Terms: slices.Clone(terms)}, -1}
	}
	e.entries[string(e.key)] = found
	return found
}

func (e *encoder) usable(r problem.Reaction) bool {
	if e.Problem.HiddenMask(r) != 0 {
		for range e.mirrorsOf(r, e.Problem.Admits, true) {
			return true
		}
		return false
	}
	for class := range e.terminals {
		if e.fitsAtRest(r, class) {
			return false
		}
	}
	return e.Problem.Admits(r)
}

// blocksOf lists the blocks whose reactions a network may hold. Do not change the result.
func (e *encoder) blocksOf(spans []span) []block {
	var shape []problem.Term
	for _, s := range spans {
		if s.mayFall {
			shape = append(shape, problem.Term{Species: s.species, Change: -s.count})
		}
		if s.mayRise {
			shape = append(shape, problem.Term{Species: s.species, Change: s.count})
		}
	}
	key := problem.Reaction{Terms: shape}.Key()
	blocks, known := e.shapes[key]
	if !known {
		blocks = e.extend(nil, spans, block{}, make([]problem.Term, 0, len(spans)))
		e.shapes[key] = blocks
	}
	return blocks
}

// extend appends every block that adds, to b, a run of moves from some of the spans.
func (e *encoder) extend(blocks []block, spans []span, b block, terms []problem.Term) []block {
	if len(spans) == 0 {
		if b.moves != 0 {
			b.entry = e.entryOf(terms)
		}
		if b.entry != nil {
			blocks = append(blocks, b)
		}
		return blocks
	}
	s := spans[0]
	blocks = e.extend(blocks, spans[1:], b, terms)
	for n := 1; n <= s.count; n++ {
		for at := s.first; at+n <= s.first+s.count; at++ {
			run := (uint64(1)<<n - 1) << at
			if s.mayFall {
				blocks = e.extend(blocks, spans[1:], block{b.moves | run, b.rising, nil}, append(terms, problem.Term{Species: s.species, Change: -n}))
			}
			if s.mayRise {
				blocks = e.extend(blocks, spans[1:], block{b.moves | run, b.rising | run, nil}, append(terms, problem.Term{Species: s.species, Change: n}))
			}
		}
	}
	return blocks
}

// prune drops the blocks that leave a certain move no block of its own. It returns, for each move,
// the moves that are in all of its blocks and those in some.
func prune(blocks []block, certain uint64, moves int) (kept []block, always, sometimes []uint64) {
	always, sometimes = make([]uint64, moves), make([]uint64, moves)
	for before := -1; before != len(blocks); {
		before = len(blocks)
		for j := range always {
			always[j], sometimes[j] = ^uint64(0), 0
		}
		for _, b := range blocks {
			for j := range members(b.moves) {
				always[j] &= b.moves
				sometimes[j] |= b.moves
			}
		}
		blocks = slices.DeleteFunc(blocks, func(b block) bool {
			for j := range members(certain &^ b.moves) {
				if always[j]&b.moves != 0 {
					return true
				}
			}
			return false
		})
	}
	return blocks, always, sometimes
}

func members(set uint64) func(func(int) bool) {
	return func(yield func(int) bool) {
		for rest := set; rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

func (e *encoder) candidateOf(entry *entry) int {
	if entry.candidate < 0 {
		entry.candidate = len(e.Candidates)
		e.Candidates = append(e.Candidates, Candidate{
			Reaction: entry.reaction,
			Used:     e.NewLit(),
			needs:    needsOf(e.Problem, entry.reaction),
		})
	}
	return entry.candidate
}

func (e *encoder) addFiring(step, candidate int) sat.Lit {
	f := firing{e.NewLit(), int32(step), int32(candidate)}
	c := &e.Candidates[candidate]
	c.firings = append(c.firings, f)
	e.steps[step].firings = append(e.steps[step].firings, f)
	e.Add(f.lit.Not(), c.Used)
	return f.lit
}
