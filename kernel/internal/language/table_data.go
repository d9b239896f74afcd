package language

func dataCommands() []command {
	return []command{speciesCommand(), experimentCommand(), loadCommand(), discretizeCommand(), plotCommand(), markCommand(), constraintsCommand(), checkCommand()}
}
