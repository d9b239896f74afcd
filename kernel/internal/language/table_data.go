package language

func dataCommands() []command {
	return []command{speciesCommand(), experimentCommand(), loadCommand(), markCommand(), constraintsCommand(), checkCommand()}
}
