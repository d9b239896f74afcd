package layout

import (
	"context"
	"math/rand/v2"
)

// Untangle is [Engine.Place] with as few crossings as a few tries will give. Graphviz's search
// depends on the order in which it meets nodes and edges, so this shuffles them, always alike.
func (e *Engine) Untangle(ctx context.Context, g Graph) (*Plan, error) {
	best, err := e.Place(ctx, g)
	if err != nil {
		return nil, err
	}
	// Small graphs, where one needless crossing stands out and a try is cheap, get the most.
	const mostTries, edgeBudget = 12, 200
	fewest, random := best.crossings(), rand.New(rand.NewPCG(1, 1))
	degree := make([]int, len(g.Nodes))
	for _, edge := range g.Edges {
		degree[edge.From]++
		degree[edge.To]++
	}
	tries := min(mostTries, edgeBudget/max(len(g.Edges), 1))
	for try := 0; fewest > 0 && try < tries; try++ {
		nodeAt, edgeAt := random.Perm(len(g.Nodes)), random.Perm(len(g.Edges))
		shuffled := Graph{make([]Node, len(g.Nodes)), make([]Edge, len(g.Edges)), g.Across}
		for i, n := range g.Nodes {
			shuffled.Nodes[nodeAt[i]] = n
		}
		for i, edge := range g.Edges {
			// Some crossings go only if a dead end leaves its rank; the later tries allow that.
			edge.sideways = 2*try >= tries && degree[edge.To] == 1 && edge.LabelWidth == 0 && random.IntN(2) == 0
			edge.From, edge.To = nodeAt[edge.From], nodeAt[edge.To]
			shuffled.Edges[edgeAt[i]] = edge
		}
		plan, err := e.Place(ctx, shuffled)
		if err != nil {
			return nil, err
		}
		if n := plan.crossings(); n < fewest {
			fewest, best.W, best.H = n, plan.W, plan.H
			for i, at := range nodeAt {
				best.Centres[i] = plan.Centres[at]
			}
			for i, at := range edgeAt {
				best.Routes[i] = plan.Routes[at]
			}
		}
	}
	return best, nil
}

// crossings counts the pairs of routes that cross, taking each as the lines between its control points.
func (p *Plan) crossings() (n int) {
	for i, a := range p.Routes {
		for _, b := range p.Routes[:i] {
			if cross(a.Curve, b.Curve) {
				n++
			}
		}
	}
	return n
}

func cross(a, b []Point) bool {
	// The conversions forbid fused multiplication, so that every processor picks the same layout.
	left := func(p, q, r Point) bool { return float64((q.X-p.X)*(r.Y-p.Y)) > float64((q.Y-p.Y)*(r.X-p.X)) }
	for i := 1; i < len(a); i++ {
		for j := 1; j < len(b); j++ {
			p, q, r, s := a[i-1], a[i], b[j-1], b[j]
			if left(p, q, r) != left(p, q, s) && left(r, s, p) != left(r, s, q) {
				return true
			}
		}
	}
	return false
}
