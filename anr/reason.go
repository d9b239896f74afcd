package anr

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"anrkernel/anr/internal/lattice"
	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/solve"
	"anrkernel/internal/phrase"
)

var errTooManyToList = errors.New("too many networks to list")

// stop marks the result as partial, and keeps the first reason given.
func (r *Result) stop(ctx context.Context, cause error) {
	if r.Outcome == Stopped {
		return
	}
	r.Outcome = Stopped
	var tooLarge *lattice.TooLarge
	switch {
	case errors.As(cause, &tooLarge):
		refused := refusal(r.Graph, tooLarge)
		r.Reason = fmt.Sprintf("With %s %s; %s.", phrase.Count(r.LeastHidden, "hidden species"), refused.Cause, refused.Mend)
	case errors.Is(cause, solve.ErrGaveUp) && r.LeastHidden > solve.MostHidden:
		r.Reason = fmt.Sprintf("The solver cannot add more than %d hidden species.", solve.MostHidden)
	case errors.Is(cause, solve.ErrGaveUp):
		r.Reason = fmt.Sprintf("A short search with %d hidden species found nothing; allow that many by the option hidden to search on.", r.LeastHidden)
	case errors.Is(cause, solve.ErrTooMany):
		r.Reason = "There are too many networks to count them all quickly; give a timeout to count for that long."
	case errors.Is(cause, errTooManyToList):
		r.Reason = "There are too many networks to list them all in memory; set a limit."
	case errors.Is(context.Cause(ctx), context.DeadlineExceeded):
		r.Reason = "The time ran out."
	default:
		r.Reason = "The search was interrupted."
	}
}

func (g *Graph) describe(e problem.Edge) string {
	return fmt.Sprintf("from %s to %s", g.States[e.From].Name, g.States[e.To].Name)
}

// refusal names the response that takes the data past the solver's limits.
func refusal(g *Graph, tooLarge *lattice.TooLarge) *InputError {
	species, levels := 0, 0
	for s, from := range g.States[tooLarge.Widest.From].Levels {
		if to := g.States[tooLarge.Widest.To].Levels[s]; to != from {
			species, levels = species+1, levels+max(to-from, from-to)
		}
	}
	widest := fmt.Sprintf("the response %s, in which %s", g.describe(tooLarge.Widest), phrase.Count(species, "species"))
	if species == 1 {
		widest += " changes"
	} else {
		widest += " change"
	}
	if levels > species {
		widest += fmt.Sprintf(" by %d levels in all", levels)
	}
	cause := fmt.Sprintf("the data allow about %.2g possible firings, past the limit of %d; most come from %s", tooLarge.Firings, lattice.MostFirings, widest)
	if tooLarge.Firings <= lattice.MostFirings {
		cause = fmt.Sprintf("%s, is past the limit of %d level changes", widest, lattice.MostMoves)
	}
	return &InputError{Cause: cause, Mend: "add a time point between these two, merge species that always change together, or use fewer levels"}
}

func explainObstacle(g *Graph, constraints []Constraint, o *solve.Obstacle) string {
	var responses []string
	for _, e := range o.Responses {
		responses = append(responses, g.describe(e))
	}
	which := phrase.List(responses)
	switch o.Clash {
	case solve.Fork:
		return fmt.Sprintf("%s has two different responses, %s.", g.States[o.Responses[0].From].Name, which)
	case solve.Restless:
		return fmt.Sprintf("Whatever reaction drives the response %s could also fire in %s, which is at rest, and no hidden species can tell the two apart.",
			which, g.States[o.Terminal].Name)
	case solve.NothingFalls:
		return fmt.Sprintf("The response %s uses nothing up, and cannot use up a hidden species either, since the experiments tie its two ends to the same hidden levels.", which)
	case solve.Rivals:
		return fmt.Sprintf("The responses %s would have to begin with the same reactions, since neither priorities nor hidden species can tell their starts apart, and the data do not allow that.", which)
	case solve.Inadmissible:
		return fmt.Sprintf("The constraints leave no reactions that could drive the response %s.", which)
	default:
		required := slices.DeleteFunc(slices.Clone(constraints), func(c Constraint) bool { return c.keyword != require })
		return fmt.Sprintf("No reaction that could fire in the experiments meets the constraint %q.", required[o.Pattern])
	}
}
