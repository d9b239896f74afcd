package language

import "anrkernel/viz"

func checkCommand() command {
	return command{
		word:    "%check",
		summary: "Reports where the measured species alone cannot explain the experiments.",
		details: "It tests four conditions, and marks on the experiment graph where they are broken. The numerals are those of the method's paper.\n\n" +
			"- No state responds in two ways (I).\n" +
			"- States with equal levels end in states with equal levels (II).\n" +
			"- In every response some species falls (III).\n" +
			"- No responding state has the levels of a state at rest (VII).\n\n" +
			"A state that responds in two ways must be mended in the data. For the others, `%reconstruct` adds hidden species.",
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
