package anr_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"anrkernel/anr"
	"anrkernel/anr/predict"
)

// fullWitness is a level for every species in every state, and the reactions from the fastest down.
type fullWitness struct {
	levels []tuple
	order  []int
}

func everyOrder(n int) [][]int {
	if n == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for _, shorter := range everyOrder(n - 1) {
		for at := range n {
			all = append(all, slices.Insert(slices.Clone(shorter), at, n-1))
		}
	}
	return all
}

// witnessSearch tries all levels and all total orders on one network. It shares nothing with the solver.
type witnessSearch struct {
	*extension
	reactions []bruteReaction
}

func (w witnessSearch) fastest(order []int, levels tuple, held []int) int {
	for _, r := range order {
		if w.enabled(w.reactions[r], levels, held) {
			return r
		}
	}
	return -1
}

func (w witnessSearch) explains(order []int) bool {
	fired := make([]bool, len(order))
	for _, e := range w.Responses {
		for at, goal, first := w.levels[e.From], w.levels[e.To], true; first || at != goal; first = false {
			r := w.fastest(order, at, w.States[e.From].Held)
			if r < 0 {
				return false
			}
			fired[r], at = true, plus(at, w.reactions[r].change)
			for s, change := range w.reactions[r].change {
				if change*(goal[s]-at[s]) < 0 {
					return false
				}
			}
		}
	}
	for i, r := range order {
		outranked := slices.ContainsFunc(order[i+1:], func(slower int) bool { return w.ranks(w.reactions[slower], w.reactions[r]) })
		if outranked || !fired[r] && !slices.Contains(w.known, w.reactions[r]) {
			return false
		}
	}
	return true
}

func (w witnessSearch) all(hidden, mostChanges int) (found []fullWitness) {
	choices, orders := [][]uint{nil}, everyOrder(len(w.reactions))
	for range hidden {
		var longer [][]uint
		for _, c := range courses(w.Graph) {
			for _, chosen := range choices {
				longer = append(longer, append(slices.Clone(chosen), c.levels))
			}
		}
		choices = longer
	}
	measured := completions(w.Graph)
	for _, chosen := range choices {
		changes := 0
		for _, e := range w.Responses {
			if slices.ContainsFunc(chosen, func(levels uint) bool { return levels>>e.From&1 != levels>>e.To&1 }) {
				changes++
			}
		}
		for _, levels := range measured {
			if w.setLevels(levels, chosen); changes > mostChanges || !w.valid() || slices.ContainsFunc(w.reactions, func(r bruteReaction) bool { return !w.admits(r) }) {
				continue
			}
			for _, order := range orders {
				if w.explains(order) {
					found = append(found, fullWitness{slices.Clone(w.levels), order})
				}
			}
		}
	}
	return found
}

// follow runs a trial under one witness, up to rest or the first state that repeats.
func (w witnessSearch) follow(full fullWitness, trial anr.Trial) (states []tuple, fired []int) {
	at, held := full.levels[trial.From], slices.Clone(w.States[trial.From].Held)
	for _, c := range trial.Changes {
		if at[c.Species], held = int8(c.Level), slices.DeleteFunc(held, func(s int) bool { return s == c.Species }); c.Held {
			held = append(held, c.Species)
		}
	}
	for {
		r, again := w.fastest(full.order, at, held), slices.Contains(states, at)
		if states = append(states, at); r < 0 || again {
			return states, fired
		}
		fired, at = append(fired, r), plus(at, w.reactions[r].change)
	}
}

func (full fullWitness) assumes(b anr.Branch) bool {
	return !slices.ContainsFunc(b.Levels, func(l anr.Inferred) bool { return int(full.levels[l.State][l.Species]) != l.Level }) &&
		!slices.ContainsFunc(b.Priorities, func(p anr.Priority) bool {
			return slices.Index(full.order, p.Faster) > slices.Index(full.order, p.Slower)
		})
}

// watched is the first measured states of a course, which goes round and round if its last state repeats.
func watched[T comparable](states []T, cycles bool, measured func(T) string) string {
	const length = 40
	loop, seen := slices.Index(states, states[len(states)-1]), []string{}
	for i, left := 0, length*len(states); i < len(states) && left > 0 && len(seen) < length; i, left = i+1, left-1 {
		if cycles && i == len(states)-1 {
			i = loop
		}
		seen = slices.Compact(append(seen, measured(states[i])))
	}
	return fmt.Sprint(seen)
}

func watchedOutcome(o predict.Outcome) string {
	var steps []int
	for i := range o.States {
		steps = append(steps, i)
	}
	if o.Oscillates {
		steps = append(steps, o.Loop)
	}
	return watched(steps, o.Oscillates, func(i int) string { return fmt.Sprint(o.States[i]) })
}

func randomTrial(random *rand.Rand, g *anr.Graph) anr.Trial {
	trial := anr.Trial{From: random.IntN(len(g.States))}
	for s, species := range g.Species {
		if random.IntN(3) > 0 {
			trial.Changes = append(trial.Changes, anr.Setting{Species: s, Level: random.IntN(species.Capacity + 1), Held: random.IntN(6) == 0})
		}
	}
	return trial
}

// holdBranches wants each witness to meet the assumptions of just one branch and to take its course,
// and each branch to have a witness. It gives what can be seen of the courses.
func holdBranches(w witnessSearch, witnesses []fullWitness, trial anr.Trial, branches []anr.Branch) (seen map[string]bool, err error) {
	seen, taken := map[string]bool{}, map[int]bool{}
	for _, full := range witnesses {
		i := slices.IndexFunc(branches, full.assumes)
		if i < 0 || slices.ContainsFunc(branches[i+1:], full.assumes) {
			return nil, fmt.Errorf("witness %v does not fit exactly one branch", full)
		}
		states, fired := w.follow(full, trial)
		b, loop := branches[i], slices.Index(states, states[len(states)-1])
		cycles := loop < len(fired)
		same := slices.EqualFunc(b.States, states, func(got []int, want tuple) bool {
			for s, level := range got {
				if level != int(want[s]) && (level != anr.Unknown || s < len(w.Species)) {
					return false
				}
			}
			return true
		})
		if !same || !slices.Equal(b.Fired, fired) || cycles != (b.Ending == anr.Cycles) || cycles && b.Loop != loop {
			return nil, fmt.Errorf("witness %v leads through %v", full, states)
		}
		taken[i], seen[watched(states, cycles, func(x tuple) string { return fmt.Sprint(x[:len(w.Species)]) })] = true, true
	}
	if len(taken) < len(branches) {
		return nil, errors.New("a branch has no witness")
	}
	return seen, nil
}

// holdPredictions compares a few networks and trials of a result with the brute force.
func holdPredictions(ctx context.Context, r *trial, result *anr.Result, seed uint64, met map[string]int) error {
	constraints, err := anr.ParseConstraints(linesOf(r.lines...), r.names[:len(r.species)])
	if err != nil {
		return err
	}
	if seed%2 == 0 { // As if it were read from a file.
		result = &anr.Result{
			Graph: result.Graph, Hidden: result.Hidden, Changes: result.Changes, MoreChanges: result.MoreChanges,
			Count: result.Count, Networks: result.Networks,
		}
	}
	panel, err := predict.NewPanel(ctx, result, constraints, 3, int64(seed))
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(seed, 7))
	for n, network := range panel.Networks {
		if len(network.Reactions) > 6 {
			continue
		}
		w := witnessSearch{(&brute{Graph: r.graph, laws: &r.laws}).newExtension(len(result.Hidden)), bruteReactions(network)}
		witnesses := w.all(len(result.Hidden), result.Changes+result.MoreChanges)
		d, err := result.Dynamics(network, constraints)
		if err != nil {
			return err
		}
		for range 6 {
			trial := randomTrial(random, r.graph)
			branches, all, err := d.Simulate(ctx, trial, 10_000)
			if err != nil || !all {
				return fmt.Errorf("all is %v: %w", all, err)
			}
			want, err := holdBranches(w, witnesses, trial, branches)
			if err != nil {
				return fmt.Errorf("%s in %+v gives %+v: %w", r.equations(w.reactions), trial, branches, err)
			}
			prediction, err := panel.Predict(ctx, trial)
			if err != nil {
				return err
			}
			var got []string
			for _, o := range prediction.Outcomes {
				if slices.Contains(o.Networks, n) {
					got = append(got, watchedOutcome(o))
				}
				if slices.Contains(o.Certain, n) != (len(want) == 1 && want[watchedOutcome(o)]) {
					return fmt.Errorf("%s in %+v: wrongly certain or not of %+v", r.equations(w.reactions), trial, o)
				}
			}
			if slices.Sort(got); !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
				return fmt.Errorf("%s in %+v has the outcomes %v, not %v", r.equations(w.reactions), trial, got, want)
			}
			met["trials"]++
			for _, b := range branches {
				met["assumed levels"] += min(len(b.Levels), 1)
				met["assumed priorities"] += min(len(b.Priorities), 1)
				met["several assumed priorities"] += min(len(b.Priorities)/2, 1)
				if b.Ending == anr.Cycles {
					met["cycles"]++
				}
			}
		}
	}
	return nil
}

func TestPredictionsAgreeWithAllWitnesses(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		var names []string
		if seed%3 > 0 {
			names = mixture(seed)
		}
		r, ok := newTrial(tinyWith(seed, names, ""))
		if !ok || r.want.networks == nil {
			continue
		}
		result, err := r.solve(t, anr.Options{MaxHidden: &r.mostHidden, Limit: 20})
		if err == nil {
			err = holdPredictions(t.Context(), r, result, seed, met)
		}
		if err != nil {
			t.Fatalf("seed %d:\n%s%v", seed, r.tiny, err)
		}
		for _, name := range names {
			met[name]++
		}
	}
	t.Log(met)
	wanted := []string{"assumed levels", "assumed priorities", "several assumed priorities", "cycles"}
	for _, f := range features() {
		wanted = append(wanted, f.name)
	}
	for _, name := range wanted {
		if met[name] < int(*seeds/200) {
			t.Errorf("too few cases have %s", name)
		}
	}
}
