package anr_test

import (
	"context"
	"fmt"
	"log"

	"anrkernel/anr"
)

// enzymeAssay says that S alone rests, and that adding E turns S into P while E stays.
func enzymeAssay() *anr.Graph {
	g, err := anr.NewGraph(nil, []anr.Experiment{{
		Name:    "add enzyme",
		Columns: []string{"S", "P", "E"},
		Rows: []anr.Row{
			{State: "before", Levels: []int{1, 0, 0}, AtRest: true},
			{State: "added", Levels: []int{1, 0, 1}},
			{State: "after", Levels: []int{0, 1, 1}},
		},
	}})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// pulse says that light is gone before the cell responds, so something unmeasured remembers it.
func pulse() *anr.Graph {
	g, err := anr.NewGraph(nil, []anr.Experiment{{
		Name:    "pulse",
		Columns: []string{"light", "spores"},
		Rows: []anr.Row{
			{State: "dark", Levels: []int{0, 0}, AtRest: true},
			{State: "lit", Levels: []int{1, 0}},
			{State: "waiting", Levels: []int{0, 0}},
			{State: "done", Levels: []int{0, 1}},
		},
	}})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleReconstruct() {
	result, err := anr.Reconstruct(context.Background(), pulse(), anr.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Count, "network with hidden", result.Hidden, "complete:", result.Complete())
	for _, r := range result.Networks[0].Reactions {
		fmt.Println(r.Equation(result.Names()))
	}
	// Output:
	// 1 network with hidden [h1] complete: true
	// light -> h1
	// h1 -> spores
}

func ExampleReconstruct_catalyst() {
	for controls := range 2 {
		result, err := anr.Reconstruct(context.Background(), enzymeAssay(), anr.Options{Controls: controls})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("controls:", controls, result.Outcome)
		for _, n := range result.Networks {
			fmt.Println(n.Reactions[0].Equation(result.Names()))
		}
	}
	// Output:
	// controls: 0 unexplainable
	// controls: 1 solved
	// S -> P needs E
}

func ExampleParseConstraints() {
	constraints, err := anr.ParseConstraints([]anr.Line{{Text: "hidden Pfr"}}, []string{"light", "spores"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := anr.Reconstruct(context.Background(), pulse(), anr.Options{Constraints: constraints})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Networks[0].Reactions[1].Equation(result.Names()))
	// Output: Pfr -> spores
}

func ExampleGraph_Check() {
	for _, v := range pulse().Check() {
		fmt.Println(v.Condition, v.Explanation)
	}
	// Output:
	// II dark and waiting have the same levels but end differently: dark stays at rest and waiting ends in done.
	// III From waiting to done nothing is used up to make spores, but every reaction must consume something.
	// VII waiting responds, yet it has the same levels as dark, which is at rest.
}

func ExampleResult_Consensus() {
	g, err := anr.NewGraph(nil, []anr.Experiment{{
		Columns: []string{"A", "B"},
		Rows:    []anr.Row{{Levels: []int{0, 0}}, {Levels: []int{1, 1}}, {Levels: []int{0, 0}}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := anr.Reconstruct(context.Background(), g, anr.Options{Limit: 1})
	if err != nil {
		log.Fatal(err)
	}
	consensus, err := result.Consensus(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, share := range consensus.Shares {
		fmt.Println(share.Equation(result.Names()), "is in", share.Networks, "of", consensus.Count)
	}
	// Output:
	// A -> 0 is in 1 of 2
	// A + B -> 0 is in 1 of 2
	// B -> 0 is in 1 of 2
}
