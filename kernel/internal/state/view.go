package state

import (
	"slices"

	"anrkernel/anr"
)

// View is the definitions in force at one moment. It never changes.
type View struct {
	definitions []Definition
	index       map[Key]int
	// graph and fault keep the outcome of joining the experiments, once that was asked for.
	graph *anr.Graph
	fault error
}

// newView lets the latest definition of each key stand where the key first appears.
func newView(entries []entry) *View {
	v := &View{index: map[Key]int{}}
	for _, e := range entries {
		if e.retired {
			continue
		}
		for _, d := range e.definitions {
			d.serial = e.serial
			if i, known := v.index[d.Key]; !known {
				v.index[d.Key] = len(v.definitions)
				v.definitions = append(v.definitions, d)
			} else if outranks(d, v.definitions[i]) {
				v.definitions[i] = d
			}
		}
	}
	if len(entries) > 1 {
		v.leaveOutCopies()
	}
	return v
}

func outranks(d, other Definition) bool {
	if typed := d.File == ""; d.Kind == Species && typed != (other.File == "") {
		return typed // capacities come from %species before they come from a file
	}
	return d.serial > other.serial
}

// leaveOutCopies counts an experiment once that two commands define under different names.
func (v *View) leaveOutCopies() {
	copies := map[string][]int{}
	for i, d := range v.definitions {
		if d.namesEveryState() {
			course := d.course()
			copies[course] = append(copies[course], i)
		}
	}
	out := map[Key]bool{}
	for _, group := range copies {
		latest := &v.definitions[slices.MaxFunc(group, func(i, j int) int { return v.definitions[i].serial - v.definitions[j].serial })]
		for _, i := range group {
			if d := v.definitions[i]; d.serial < latest.serial {
				out[d.Key], latest.Table.Rows = true, slices.Clone(latest.Table.Rows)
				for r, row := range d.Table.Rows {
					latest.Table.Rows[r].AtRest = latest.Table.Rows[r].AtRest || row.AtRest
				}
			}
		}
	}
	v.definitions = slices.DeleteFunc(v.definitions, func(d Definition) bool { return out[d.Key] })
	clear(v.index)
	for i, d := range v.definitions {
		v.index[d.Key] = i
	}
}

// Find gives the definition with this key.
func (v *View) Find(key Key) (Definition, bool) {
	if i, found := v.index[key]; found {
		return v.definitions[i], true
	}
	return Definition{}, false
}

// All lists the definitions of one kind.
func (v *View) All(kind Kind) []Definition {
	var all []Definition
	for _, d := range v.definitions {
		if d.Kind == kind {
			all = append(all, d)
		}
	}
	return all
}

// Names lists the names of the definitions of one kind.
func (v *View) Names(kind Kind) []string {
	var names []string
	for _, d := range v.All(kind) {
		names = append(names, d.Name)
	}
	return names
}

// SpeciesNames lists the declared species and then those that only occur as columns.
func (v *View) SpeciesNames() []string {
	var names []string
	for _, s := range v.Species() {
		names = append(names, s.Name)
	}
	return names
}

// Species gives each species with its declared capacity, or else the highest level seen. Unlike
// [View.Graph] it also works while the experiments do not fit together.
func (v *View) Species() []anr.Species {
	species := v.declared()
	declared, index := len(species), map[string]int{}
	for i, s := range species {
		index[s.Name] = i
	}
	for _, d := range v.All(Experiment) {
		for column, name := range d.Table.Columns {
			i, known := index[name]
			if !known {
				i, index[name] = len(species), len(species)
				species = append(species, anr.Species{Name: name, Capacity: 1})
			}
			if i < declared && v.definitions[v.index[Key{Species, name}]].Capacity > 0 {
				continue
			}
			for _, row := range d.Table.Rows {
				species[i].Capacity = max(species[i].Capacity, row.Levels[column], 1)
			}
		}
	}
	return species
}

func (v *View) declared() []anr.Species {
	var species []anr.Species
	for _, d := range v.All(Species) {
		species = append(species, anr.Species{Name: d.Name, Capacity: d.Capacity})
	}
	return species
}

// Graph joins the experiments. Errors are of type [*anr.InputError].
func (v *View) Graph() (*anr.Graph, error) {
	if v.graph != nil || v.fault != nil {
		return v.graph, v.fault
	}
	if v.fault = v.checkColumns(); v.fault == nil {
		var tables []anr.Experiment
		for _, d := range v.All(Experiment) {
			tables = append(tables, d.Table)
		}
		v.graph, v.fault = anr.NewGraph(v.declared(), tables)
	}
	return v.graph, v.fault
}

// Constraints reads all blocks of constraints against the present species.
func (v *View) Constraints() ([]anr.Constraint, error) {
	blocks := v.All(Constraints)
	if blocks == nil {
		return nil, nil
	}
	var constraints []anr.Constraint
	species, seen := v.SpeciesNames(), map[string]bool{}
	for _, block := range blocks {
		for _, rule := range block.Rules {
			c, err := anr.ParseConstraint(rule.Text, species, rule.Place)
			if err != nil {
				return nil, err
			}
			if !seen[c.String()] {
				seen[c.String()] = true
				constraints = append(constraints, c)
			}
		}
	}
	return constraints, nil
}
