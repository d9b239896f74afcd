package language

func exchangeCommands() []command {
	return []command{exportCommand()}
}
