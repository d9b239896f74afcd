package viz

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"anrkernel/anr"
	"anrkernel/internal/phrase"
	"anrkernel/viz/internal/svg"
)

// Summary is the opening sentence of a result, followed by what qualifies it.
func Summary(res *anr.Result) Figure {
	var lead string
	var rest []string
	switch res.Outcome {
	case anr.Solved:
		lead, rest = solved(res)
	case anr.Unexplainable:
		lead = fmt.Sprintf("No network explains %s, with any number of hidden species.", theExperiments(res.Graph))
		rest = []string{res.Reason}
	case anr.NeedsMoreHidden:
		lead, rest = needsMoreHidden(res)
	default:
		lead, rest = stopped(res)
	}
	f := Figure{HTML: paragraph(lead, ""), Text: lead}
	for _, sentence := range rest {
		if sentence != "" {
			f.HTML += paragraph("", sentence)
			f.Text += "\n" + svg.Printable(sentence)
		}
	}
	if !res.Complete() {
		f.HTML = warning(f.HTML)
	}
	f.HTML = page(f.HTML)
	return f
}

func solved(res *anr.Result) (lead string, rest []string) {
	count := total(res)
	lead = explain(res) + "."
	if isHuge(count) {
		lead = "About " + lead
		rest = append(rest, "The exact count is "+grouped(count.String())+".")
	}
	if len(res.Graph.Responses) == 0 && len(res.Networks) == 1 && len(res.Networks[0].Reactions) == 0 {
		rest = append(rest, "It has no reactions, since no experiment shows a response.")
	}
	if n := len(res.Hidden); n > 0 {
		rest = append(rest, fmt.Sprintf("Hidden %s %s in %s, the fewest possible.",
			phrase.List(res.Hidden), verb(n, "change"), phrase.Count(res.Changes, "response")))
	}
	return lead, rest
}

func needsMoreHidden(res *anr.Result) (lead string, rest []string) {
	least := max(res.LeastHidden, 1)
	with := fmt.Sprintf("with fewer than %d", least)
	if least == 1 {
		with = "without"
	}
	return fmt.Sprintf("No network explains %s %s hidden species.", theExperiments(res.Graph), with),
		[]string{fmt.Sprintf("More were not allowed. Raise the \"hidden\" option to %d or more, or leave it out.", least)}
}

func stopped(res *anr.Result) (lead string, rest []string) {
	rest = []string{res.Reason}
	hidden := len(res.Hidden)
	if total(res).Sign() == 0 {
		proven := "This does not mean that there is none."
		if res.LeastHidden > 0 {
			proven += fmt.Sprintf(" Proven: any network needs at least %d hidden species.", res.LeastHidden)
		}
		return "Partial result: no network was found yet.", append(rest, proven)
	}
	var proven string
	switch {
	case res.LeastHidden < hidden:
		proven = fmt.Sprintf("Proven: between %d and %d hidden species are needed. "+
			"Networks with fewer hidden species or changes may exist, and would replace these.", res.LeastHidden, hidden)
	case res.LeastChanges < res.Changes:
		proven = fmt.Sprintf("Proven: it takes %d hidden species, and between %d and %d changes. "+
			"Networks with fewer changes may exist, and would replace these.", hidden, res.LeastChanges, res.Changes)
	case hidden > 0:
		proven = fmt.Sprintf("Proven: %d hidden species and %s are the fewest possible. There may be more such networks.",
			hidden, phrase.Count(res.Changes, "change"))
	default:
		proven = "Proven: no hidden species is needed. There may be more such networks."
	}
	return "Partial result: at least " + explain(res) + ".", append(rest, proven)
}

// explain writes "2 networks explain the 3 experiments, using 2 hidden species".
func explain(res *anr.Result) string {
	subject := amount(total(res)) + " networks explain"
	if total(res).Cmp(big.NewInt(1)) == 0 {
		subject = "1 network explains"
	}
	return fmt.Sprintf("%s %s, using %s", subject, theExperiments(res.Graph), hiddenSpecies(len(res.Hidden)))
}

func hiddenSpecies(n int) string {
	if n == 0 {
		return "no hidden species"
	}
	return phrase.Count(n, "hidden species")
}

func theExperiments(g *anr.Graph) string {
	switch n := len(g.Experiments); n {
	case 0:
		return "the data"
	case 1:
		return "the experiment"
	default:
		return "the " + grouped(strconv.Itoa(n)) + " experiments"
	}
}

func total(res *anr.Result) *big.Int {
	if res.Count == nil {
		return big.NewInt(int64(len(res.Networks)))
	}
	return res.Count
}

// isHuge says that a count has too many digits to take in.
func isHuge(n *big.Int) bool { return n.Cmp(big.NewInt(1e12)) >= 0 }

// amount writes 4,140 or 9.09 × 10²⁷. It rounds down, so that "at least" stays true.
func amount(n *big.Int) string {
	digits := n.String()
	if !isHuge(n) {
		return grouped(digits)
	}
	raised := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	power := strings.Map(func(r rune) rune { return raised[r-'0'] }, strconv.Itoa(len(digits)-1))
	return digits[:1] + "." + digits[1:3] + " × 10" + power
}

func grouped(digits string) string {
	var b strings.Builder
	for i, digit := range digits {
		if i > 0 && (len(digits)-i)%3 == 0 {
			b.WriteByte(',')
		}
		b.WriteRune(digit)
	}
	return b.String()
}

// ProgressLine says in one line what a running reconstruction knows so far.
func ProgressLine(p anr.Progress, elapsed time.Duration) Figure {
	line := "Searching (" + clock(elapsed) + "): "
	if p.Found == 0 {
		line += "no network yet"
	} else {
		line += fmt.Sprintf("%s so far, with %s", phrase.Count(p.Found, "network"), hiddenSpecies(p.Hidden))
		if p.Hidden > 0 {
			line += " and " + phrase.Count(p.Changes, "change")
		}
	}
	switch {
	case p.LeastHidden > 0 && (p.Found == 0 || p.LeastHidden < p.Hidden):
		line += fmt.Sprintf("; it takes at least %d hidden species", p.LeastHidden)
	case p.Found > 0 && p.LeastHidden == p.Hidden && 0 < p.LeastChanges && p.LeastChanges < p.Changes:
		line += "; it takes at least " + phrase.Count(p.LeastChanges, "change")
	}
	line += "."
	return Figure{HTML: page(paragraph("", line)), Text: line}
}

func clock(elapsed time.Duration) string {
	switch s := int(elapsed.Seconds()); {
	case s < 60:
		return fmt.Sprintf("%d s", s)
	case s < 3600:
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	default:
		return fmt.Sprintf("%d h %d min", s/3600, s/60%60)
	}
}
