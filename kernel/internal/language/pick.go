package language

import (
	"slices"

	"anrkernel/anr"
	"anrkernel/internal/syntax"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/state"
)

// namedNetwork is a network that a word of a command stands for.
type namedNetwork struct {
	// name fits into a sentence, as in "network 2".
	name string
	// species has one entry for each of a reaction's Change, with its capacity. The last hidden of
	// them are not measured, and the last anonymous of those have names that mean nothing.
	species           []anr.Species
	hidden, anonymous int
	anr.Network
	// result is where the network comes from, and questions then concern all its witnesses. Without
	// one, the network's Priorities are all that is known, and marking has its levels at the start.
	result  *state.Result
	marking []int
}

// pick resolves words, and says once if the result that they refer to is partial or out of date.
func (c *call) pick(words ...token.Token) ([]namedNetwork, error) {
	var res *anr.Result
	picked := make([]namedNetwork, len(words))
	for i, word := range words {
		var err error
		if networkNumber(word.Text) == nil {
			if picked[i], err = c.pickOwn(word); err != nil {
				return nil, err
			}
			continue
		}
		if res == nil {
			if res, err = c.networks(); err != nil {
				return nil, err
			}
		}
		if picked[i], err = c.pickReconstructed(res, word); err != nil {
			return nil, err
		}
	}
	if res != nil {
		c.recallIfPartial(res)
	}
	return picked, nil
}

func (c *call) pickReconstructed(res *anr.Result, word token.Token) (namedNetwork, error) {
	number, _, err := c.networkRange(res, word)
	if err != nil {
		return namedNetwork{}, err
	}
	n := namedNetwork{
		name: "network " + number.String(), result: c.notebook.Result,
		species: slices.Clone(res.Graph.Species), hidden: len(res.Hidden), anonymous: len(res.Hidden) - res.Suspected,
	}
	for _, name := range res.Hidden {
		n.species = append(n.species, anr.Species{Name: name, Capacity: 1})
	}
	n.Network, err = res.Network(c.ctx, plus(number, -1))
	return n, err
}

func (c *call) pickOwn(word token.Token) (namedNetwork, error) {
	own, err := c.ownNetwork(word)
	if err != nil {
		return namedNetwork{}, err
	}
	net := own.Fit(c.notebook.View().Species())
	n := namedNetwork{
		name: "network " + anr.QuoteName(net.Name), marking: net.StartLevels(),
		Network: anr.Network{Reactions: net.Reactions, Priorities: net.Priorities},
	}
	for _, s := range net.Species {
		if n.species = append(n.species, s.Species); s.Hidden {
			n.hidden++
		}
	}
	return n, nil
}

// completeNetworks offers the words that pick resolves.
func completeNetworks(s *Session, before []string, typed string) []string {
	return append(completeNumbers(s, before, typed), syntax.Quoted(s.notebook.View().Names(state.Network))...)
}
