package viz

import (
	"math/big"
	"strconv"
	"strings"
)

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

// percent writes a share, which rounds to neither none nor all unless it is that.
func percent(part, whole *big.Int) string {
	share, _ := new(big.Rat).SetFrac(part, whole).Float64()
	switch {
	case share < 0.01 && part.Sign() > 0:
		return "<1%"
	case share > 0.99 && part.Cmp(whole) < 0:
		return ">99%"
	}
	return strconv.FormatFloat(100*share, 'f', 0, 64) + "%"
}
