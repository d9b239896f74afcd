// Closedloop counts the experiments that it takes, on simulated networks, until none is sure to rule
// out any of the networks that are left: by following %suggest, and by choosing at random.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"time"

	"anrkernel/anr"
	"anrkernel/anr/predict"
)

const (
	mostHidden, panelSize = 2, 100
	// patience bounds one reconstruction. A loop that it ends is reported as such.
	patience = 20 * time.Second
)

// How a loop ends.
const (
	settled   = "settled"
	cutShort  = "cut short"
	noNetwork = "no network"
	timedOut  = "timed out"
)

type loop struct {
	experiments int
	ending      string
	// first is the first reconstruction.
	first *anr.Result
}

// run follows the suggestions if chance is nil. Otherwise it draws from the feasible experiments
// that it has not done yet.
func run(ctx context.Context, l *lab, chance *rand.Rand, most int) (loop, error) {
	var out loop
	for done := map[string]bool{}; ; out.experiments++ {
		g, err := anr.NewGraph(nil, l.experiments)
		if err != nil {
			return out, err
		}
		timed, cancel := context.WithTimeout(ctx, patience)
		res, err := anr.Reconstruct(timed, g, anr.Options{Limit: panelSize, MaxHidden: new(mostHidden), Threads: 1})
		if cancel(); err != nil {
			return out, err
		}
		if out.first == nil {
			out.first = res
		}
		panel, err := predict.NewPanel(ctx, res, nil, panelSize, 1)
		if err != nil {
			return out, err
		}
		feasible := predict.Lab{Levers: predict.UsualLevers(g)}
		advice, err := panel.Suggest(ctx, feasible)
		switch {
		case err != nil:
			return out, err
		case !res.Complete():
			out.ending = timedOut
		case res.Outcome != anr.Solved:
			out.ending = noNetwork
		case len(advice.Ranking) == 0 || advice.Ranking[0].Sure == 0:
			out.ending = settled
		case out.experiments == most:
			out.ending = cutShort
		}
		if out.ending != "" {
			return out, nil
		}
		trial := advice.Ranking[0].Trial
		if chance != nil {
			choices, err := feasible.Choices(res)
			if err != nil {
				return out, err
			}
			if choices = slices.DeleteFunc(choices, func(c predict.Choice) bool { return done[fmt.Sprint(c.Trial)] }); len(choices) > 0 {
				trial = choices[chance.IntN(len(choices))].Trial
			}
		}
		done[fmt.Sprint(trial)] = true
		l.perform(trial)
	}
}

type tally struct {
	experiments, loops int
	endings            map[string]int
}

func (t *tally) add(l loop) {
	t.experiments, t.loops = t.experiments+l.experiments, t.loops+1
	t.endings[l.ending]++
}

func (t *tally) mean() float64 { return float64(t.experiments) / float64(t.loops) }

func main() {
	seed := flag.Uint64("seed", 2001, "the seed of the first planted network")
	networks := flag.Int("networks", 30, "how many planted networks to follow")
	runs := flag.Int("runs", 5, "random runs on each")
	most := flag.Int("most", 30, "the experiments after which a loop is cut short")
	flag.Parse()
	follow := func(chance *rand.Rand) loop {
		l, err := run(context.Background(), newLab(*seed, int(*seed%(mostHidden+1))), chance, *most)
		if err != nil {
			log.Fatalf("seed %d: %v", *seed, err)
		}
		return l
	}
	suggested, random, passed := tally{endings: map[string]int{}}, tally{endings: map[string]int{}}, 0
	fmt.Println("seed\tunmeasured\thidden at first\tnetworks at first\tsuggested\tat random")
	for ; suggested.loops < *networks; *seed++ {
		l := follow(nil)
		if l.experiments == 0 {
			passed++
			continue
		}
		suggested.add(l)
		var counts []int
		for i := range *runs {
			r := follow(rand.New(rand.NewPCG(*seed, uint64(2+i))))
			random.add(r)
			counts = append(counts, r.experiments)
		}
		fmt.Printf("%d\t%d\t%d\t%s\t%d\t%v\n", *seed, *seed%(mostHidden+1), len(l.first.Hidden), l.first.Count, l.experiments, counts)
	}
	fmt.Printf("passed over, as the first experiments leave no networks to tell apart: %d\n", passed)
	fmt.Printf("suggested: %.2f experiments %v\n", suggested.mean(), suggested.endings)
	fmt.Printf("at random: %.2f experiments %v\n", random.mean(), random.endings)
	fmt.Printf("ratio: %.2f\n", suggested.mean()/random.mean())
}
