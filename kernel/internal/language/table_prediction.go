package language

func predictionCommands() []command {
	return []command{}
}
