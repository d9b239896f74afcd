package language

func exchangeCommands() []command {
	return []command{networkCommand(), testCommand(), assumeCommand(), generateCommand(), exportCommand()}
}
