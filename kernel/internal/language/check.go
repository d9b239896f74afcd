package language

import "anrkernel/viz"

func checkCommand() command {
	return command{
		word:    "%check",
		summary: "Reports where the measured species alone cannot explain the experiments.",
		details: "The conditions carry the numerals of the method:\n\n" +
			"- I: no state responds in two ways.\n" +
			"- II: states with equal levels end in states with equal levels.\n" +
			"- III: in every response some species falls.\n" +
			"- VII: no responding state has the levels of a state at rest.\n\n" +
			"A violation of I must be mended in the data. For the others, `%reconstruct` adds hidden species.",
		example: "%check",
		forms:   []form{{run: check}},
	}
}

func check(c *call) error {
	g, err := c.graph()
	if err != nil {
		return err
	}
	if _, err := c.notebook.View().Constraints(); err != nil {
		return err
	}
	return c.draw(func(r *viz.Renderer) (viz.Figure, error) { return r.Check(c.ctx, g) })
}
