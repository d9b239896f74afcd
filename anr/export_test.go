package anr

// WithEffort makes a count settle for a lower bound early.
func (o Options) WithEffort(effort int) Options {
	o.effort = effort
	return o
}
