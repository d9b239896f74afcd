package sat

// propagate draws all unit consequences, and returns a clause that they falsify, if any.
func (s *Solver) propagate() (conflict []Lit) {
	value := s.value
	start := s.head
	// Binary clauses run ahead: they are cheaper and give shorter reasons.
	for binaryHead := s.head; s.head < len(s.trail) && conflict == nil; s.head++ {
		for ; binaryHead < len(s.trail); binaryHead++ {
			l := s.trail[binaryHead]
			for _, consequence := range s.implied[l] {
				if v := value[consequence]; v == 0 {
					s.assign(consequence, ^reason(l^1))
				} else if v < 0 {
					s.work += binaryHead - start
					s.pair = [2]Lit{consequence, l ^ 1}
					return s.pair[:]
				}
			}
		}
		if falsified := s.trail[s.head] ^ 1; len(s.watches[falsified]) > 0 {
			conflict = s.visit(falsified)
		}
	}
	s.work += s.head - start
	return conflict
}

// visit finds new watches for the clauses that watched a literal that is now false.
func (s *Solver) visit(falsified Lit) (conflict []Lit) {
	value, arena, list := s.value, s.arena, s.watches[falsified]
	kept := 0
	for i, w := range list {
		if value[w.blocker] > 0 {
			list[kept] = w
			kept++
			continue
		}
		header := arena[w.clause : w.clause+headerSize]
		lits := arena[w.clause+headerSize:][:header[sizeField]]
		other := lits[0] ^ lits[1] ^ falsified
		w.blocker = other
		if value[other] <= 0 {
			lits[0], lits[1] = other, falsified
			resume := int(header[resumeField])
			k := resume
			for k < len(lits) && value[lits[k]] < 0 {
				k++
			}
			if k == len(lits) {
				for k = 2; k < resume && value[lits[k]] < 0; {
					k++
				}
				if k == resume {
					k = 0
				}
			}
			switch {
			case k > 0:
				next := lits[k]
				header[resumeField] = Lit(k)
				lits[1], lits[k] = next, falsified
				s.watches[next] = push(s.watches[next], w, &s.watchSlab)
				continue
			case value[other] == 0:
				s.assign(other, reason(w.clause))
			default:
				header[usedField] = Lit(s.conflicts)
				s.watches[falsified] = list[:kept+copy(list[kept:], list[i:])]
				return lits
			}
		}
		list[kept] = w
		kept++
	}
	s.watches[falsified] = list[:kept]
	return nil
}
