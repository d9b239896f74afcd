package anr

// MaxCapacity is the highest level that a species may have.
const MaxCapacity = 100

// Species is something measured, with levels 0..Capacity.
type Species struct {
	Name string
	// Capacity 0 asks [NewGraph] for the highest level seen, and at least 1.
	Capacity int
}

// Experiment is a table of states: the one before a perturbation, the one right after it, and
// the response.
type Experiment struct {
	Name string
	// Columns names the species whose levels each row gives.
	Columns []string
	Rows    []Row
	// Unperturbed says that there is no row before a perturbation: every step is a response.
	Unperturbed bool
	Place       Place
}

// Row is one state of an experiment.
type Row struct {
	// State may be empty. Rows with the same name are the same state, also across experiments.
	State  string
	Levels []int
	// AtRest declares the state terminal, even if no experiment ends in it.
	AtRest bool
	Place  Place
}
