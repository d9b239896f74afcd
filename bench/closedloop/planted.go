package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"anrkernel/anr"
)

const (
	proteins, ligands = 3, 4
	firstExperiments  = 4
	// missed is the chance that the lab misses a state in which no species turns round.
	missed = 0.2
)

// planted is a random signalling network of the kind in reference/generate.py. Its first species are
// the ligands, and its reactions are in the order of their priority.
type planted struct {
	reactions [][]int
	ground    []int
	measured  []int
	names     []string
}

func plant(random *rand.Rand, hidden int) *planted {
	p := &planted{ground: make([]int, ligands)}
	forms := make([][]int, proteins)
	for i := range forms {
		for f := range 3 + random.IntN(2) {
			forms[i], p.ground = append(forms[i], len(p.ground)), append(p.ground, 1-min(f, 1))
		}
	}
	turn := func(from, to int) []int {
		r := make([]int, len(p.ground))
		r[from], r[to] = -1, 1
		p.reactions = append(p.reactions, r)
		return r
	}
	for i, own := range forms {
		for f, form := range own {
			switch r, roll := turn(form, own[(f+1)%len(own)]), random.Float64(); {
			case i > 0 && (f == 0 && roll < 0.5 || roll < 0.1):
				other := forms[random.IntN(i)]
				k := 1 + random.IntN(len(other)-1)
				r[other[k]], r[other[(k+1)%len(other)]] = -1, 1
			case f == 0 || roll < 0.5:
				r[random.IntN(ligands)] = -1
			}
		}
		if random.Float64() < 0.6 {
			turn(own[1+random.IntN(len(own)-1)], own[0])[random.IntN(ligands)] = -1
		}
	}
	random.Shuffle(len(p.reactions), func(i, j int) { p.reactions[i], p.reactions[j] = p.reactions[j], p.reactions[i] })
	unseen := random.Perm(len(p.ground) - ligands)[:hidden]
	for s := range p.ground {
		if !slices.Contains(unseen, s-ligands) {
			p.measured, p.names = append(p.measured, s), append(p.names, fmt.Sprint("s", s))
		}
	}
	return p
}

// respond gives the states up to rest. There is one, since every round of a protein uses up a ligand
// or moves an earlier protein on.
func (p *planted) respond(state []int) [][]int {
reactions:
	for _, r := range p.reactions {
		next := slices.Clone(state)
		for s, change := range r {
			if next[s] += change; next[s] < 0 || next[s] > 1 {
				continue reactions
			}
		}
		return append([][]int{state}, p.respond(next)...)
	}
	return [][]int{state}
}

func (p *planted) measure(state []int) (levels []int) {
	for _, s := range p.measured {
		levels = append(levels, state[s])
	}
	return levels
}

// lab does experiments on a planted network, and knows the true state behind each name.
type lab struct {
	*planted
	random      *rand.Rand
	truth       [][]int
	experiments []anr.Experiment
}

// newLab starts with a few experiments that add one or two ligands to the last state at rest, or to
// the ground state.
func newLab(seed uint64, hidden int) *lab {
	random := rand.New(rand.NewPCG(seed, 1))
	l := &lab{planted: plant(random, hidden), random: random}
	l.truth = [][]int{l.ground}
	for len(l.experiments) < firstExperiments {
		trial := anr.Trial{From: random.IntN(2) * (len(l.truth) - 1)}
		for _, s := range random.Perm(ligands)[:1+random.IntN(2)] {
			if l.truth[trial.From][s] == 0 {
				trial.Changes = append(trial.Changes, anr.Setting{Species: s, Level: 1})
			}
		}
		if trial.Changes != nil {
			l.perform(trial)
		}
	}
	l.experiments[0].Rows[0].AtRest = true
	return l
}

// perform adds an experiment. States are numbered as in the graph, in order of appearance.
func (l *lab) perform(t anr.Trial) {
	start := slices.Clone(l.truth[t.From])
	for _, c := range t.Changes {
		start[l.measured[c.Species]] = c.Level
	}
	row := func(x int) anr.Row { return anr.Row{State: fmt.Sprint("x", x), Levels: l.measure(l.truth[x])} }
	e := anr.Experiment{Name: fmt.Sprint("e", len(l.experiments)), Columns: l.names, Rows: []anr.Row{row(t.From)}}
	for _, state := range l.record(l.respond(start)) {
		l.truth = append(l.truth, state)
		e.Rows = append(e.Rows, row(len(l.truth)-1))
	}
	l.experiments = append(l.experiments, e)
}

// record leaves out the firings that change no measured level, and some more states by chance.
func (l *lab) record(course [][]int) [][]int {
	seen := slices.CompactFunc(slices.Clone(course), func(a, b []int) bool { return slices.Equal(l.measure(a), l.measure(b)) })
	if len(seen) > 1 {
		seen[len(seen)-1] = course[len(course)-1]
	}
	kept := [][]int{seen[0]}
	for i := 1; i < len(seen); i++ {
		turns := func(s int) bool { return seen[i][s] != kept[len(kept)-1][s] && seen[i][s] != seen[i+1][s] }
		if i == len(seen)-1 || l.random.Float64() >= missed || slices.ContainsFunc(l.measured, turns) {
			kept = append(kept, seen[i])
		}
	}
	return kept
}
