package language

func predictionCommands() []command {
	return []command{compareCommand(), simulateCommand(), predictCommand(), suggestCommand()}
}
