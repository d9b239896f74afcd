package language

func resultCommands() []command {
	return []command{reconstructCommand(), showCommand(), consensusCommand(), explainCommand(), invariantsCommand()}
}
