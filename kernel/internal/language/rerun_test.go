package language

import (
	"os"
	"path/filepath"
	"testing"

	"anrkernel/kernel/internal/state"
)

func TestRunningAgainRepeatsTheOutputAndAddsNothing(t *testing.T) {
	for _, id := range []string{"cell", ""} {
		u := newUser(t)
		u.write("more.csv", "experiment,a,b\nf,0,0\nf,0,1\nf,0,0\n")
		code := "%species b a\n%%experiment x" + decay + "%%experiment" + convert + "%%experiment" + longer +
			"%load experiments more.csv\n%%constraints\nforbid b -> a\n%list"
		if first, second := u.run(id, code), u.run(id, code); first != second {
			t.Errorf("first:\n%s\nsecond:\n%s", first, second)
		}
		u.wantNames(state.Experiment, "x unnamed-1 unnamed-2 f")
		u.wantNames(state.Constraints, "unnamed-1")
	}
}

func TestEditedCellLosesWhatItNoLongerDefines(t *testing.T) {
	u := newUser(t)
	u.run("1", "%%experiment x"+decay+"%%experiment y"+convert)
	u.run("2", "%%experiment z"+longer)
	out := u.run("1", "%%experiment renamed"+decay+"%list")
	u.has(out, "No longer defined: experiment x and experiment y.")
	u.lacks(out, "experiment y  ")
	u.wantNames(state.Experiment, "renamed z")
	u.run("1", "# nothing left")
	u.wantNames(state.Experiment, "z")
}

func TestEditedSpeciesKeepTheTypedOrder(t *testing.T) {
	for _, id := range []string{"cell", ""} {
		u := newUser(t)
		u.run(id, "%species a b")
		u.run(id, "%species b a:0..2")
		u.has(u.run("", "%list"), "species b a:0..2")
	}
}

func TestFailedCommandKeepsItsEarlierDefinition(t *testing.T) {
	const broken = "\na b\n0 0\n1 oops\n"
	for name, c := range map[string]struct{ code, want string }{
		"first fails":            {"%%experiment x" + broken, "x y"},
		"misspelt command":       {"%%experimnet x" + decay, "x y"},
		"something else fails":   {"%show nothing", "x y"},
		"second fails":           {"%%experiment x" + decay + "%%experiment y" + broken, "x y"},
		"first renamed":          {"%%experiment w" + decay + "%%experiment y" + broken, "w y"},
		"second renamed, fails":  {"%%experiment x" + decay + "%%experiment w" + broken, "x y"},
		"one inserted in front":  {"%%experiment w" + longer + "%%experiment x" + broken + "%%experiment y" + convert, "w x y"},
		"deleted before a fault": {"%%experiment x" + decay + "%show network 1", "x"},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.run("1", "%%experiment x"+decay+"%%experiment y"+convert)
			u.fail("1", c.code)
			u.wantNames(state.Experiment, c.want)
		})
	}
}

func TestCopiedCellGivesTheOriginalBackOnceRenamed(t *testing.T) {
	u := newUser(t)
	u.run("1", "%%experiment x"+decay)
	u.has(u.run("2", "%%experiment x"+longer), "warn: This replaces experiment x from a cell")
	u.wantRows("x", 4)
	u.has(u.run("2", "%%experiment y"+longer), "The earlier experiment x, from a cell, is in force again")
	u.wantNames(state.Experiment, "x y")
	u.wantRows("x", 3)
}

func TestUnnamedBlocks(t *testing.T) {
	u := newUser(t)
	u.run("1", "%%experiment"+decay)
	u.run("2", "%%experiment"+convert)
	u.run("1", "%%experiment"+longer)
	u.wantNames(state.Experiment, "unnamed-1 unnamed-2")
	u.wantRows("unnamed-1", 4)

	u = newUser(t)
	u.run("", "%%constraints\nforbid a -> b")
	u.has(u.run("", "%%constraints\nforbid b -> a"), "warn: This replaces the earlier unnamed block")
	u.lacks(u.run("", "%show constraints"), "a -> b")
}

func TestRenamingWithoutCellIDsIsPointedOut(t *testing.T) {
	u := newUser(t)
	u.run("", "%%experiment x"+decay)
	u.has(u.run("", "%%experiment y"+decay), `warn: Counted as replicates: "y" has the same rows as "x"`, "%drop")
	u.wantNames(state.Experiment, "x y")
}

const (
	fileX = "x,0,0\nx,1,0\nx,0,1\n"
	fileY = "y,0,0\ny,0,1\ny,0,0\n"
	head  = "experiment,a,b\n"
)

func TestLoadingAgainReplacesAllThatCameFromTheFile(t *testing.T) {
	for _, again := range []string{"d/e.csv", "./d/../d/e.csv", "link.csv", "d"} {
		for _, ids := range [][2]string{{"", ""}, {"1", "1"}, {"1", "2"}} {
			u := newUser(t)
			u.write("d/e.csv", head+fileX+"x,0,0\n"+fileY)
			if err := os.Symlink("d/e.csv", filepath.Join(u.dir, "link.csv")); err != nil {
				t.Skip(err)
			}
			u.run(ids[0], "%load experiments d/e.csv")
			u.write("d/e.csv", head+fileX)
			out := u.run(ids[1], "%load experiments "+again)
			u.has(out, "No longer defined: experiment y")
			u.lacks(out, "replaces")
			u.wantNames(state.Experiment, "x")
			u.wantRows("x", 3)
		}
	}
}

func TestOneFileOfAFolderCanBeLoadedAgain(t *testing.T) {
	u := newUser(t)
	u.write("experiments/x.csv", head+fileX)
	u.write("experiments/y.csv", head+fileY)
	u.run("", "%load experiments")
	u.write("experiments/y.csv", head+"z,0,0\nz,1,1\nz,0,1\n")
	u.run("", "%load experiments experiments/y.csv")
	u.wantNames(state.Experiment, "x z")
	u.lacks(u.run("", "%check"), "warn:")
}

func TestFailedLoadKeepsTheEarlierData(t *testing.T) {
	u := newUser(t)
	u.write("e.csv", head+fileX)
	u.run("1", "%load experiments e.csv")
	u.write("e.csv", head+"x,0,oops\n")
	u.has(u.fail("1", "%load experiments e.csv"), "line 1, column 19: ", "e.csv, line 2")
	u.wantRows("x", 3)
}

func TestSameExperimentFromFileAndCellCountsOnce(t *testing.T) {
	u := newUser(t)
	u.write("e.csv", head+fileX)
	u.run("1", "%load experiments e.csv")
	u.lacks(u.run("2", "%%experiment x\nb a\n0 0\n0 1\n1 0"), "warn:")
	u.wantNames(state.Experiment, "x")
}

func TestCopyUnderAnotherNameCountsOnceAndKeepsItsRest(t *testing.T) {
	u := newUser(t)
	u.write("e.lp", `species(a). capacity(a,0..1). state(p;q;s). value(p,a,0). value(q,a,1). value(s,a,0).
		edge(p,p,q). edge(r,q,s). terminalState(p;s).`)
	u.run("1", "%load experiments e.lp")
	u.has(u.run("2", "%%experiment typed\nstate a\np 0\nq 1\ns 0"), "Counted once")
	u.wantNames(state.Experiment, "typed")
	if g, err := u.notebook.View().Graph(); err != nil || !g.States[0].Terminal {
		t.Errorf("p is no longer at rest (%v)", err)
	}
	u.run("3", "%drop experiment typed")
	u.wantNames(state.Experiment, "")
}

func TestChangeThatSpansCellsCanBeMadeOneCellAtATime(t *testing.T) {
	u := newUser(t)
	u.run("s", "%species a b")
	u.run("1", "%%experiment x"+decay)
	u.run("2", "%%experiment y"+convert)
	u.has(u.run("s", "%species a b c"), "do not fit together yet")
	u.run("1", "%%experiment x\na b c\n0 0 0\n1 0 0\n0 0 0")
	u.has(u.fail("3", "%check"), `line 1, column 1: %species a b c, line 1, column 14: experiment "y" has no column for species "c"`)
	u.lacks(u.run("2", "%%experiment y\na b c\n0 0 0\n1 0 1\n0 1 0"), "warn:")
	u.run("3", "%check")
}

func TestReplacementMustStillFitTheDeclarations(t *testing.T) {
	u := newUser(t)
	u.run("s", "%species a b")
	u.run("1", "%%experiment x"+longer)
	u.has(u.fail("1", "%%experiment x\na b\n0 0\n2 0\n0 0"), "line 4, column ", "declare a:0..2")
	u.wantRows("x", 4)
}

func TestCellsMayComeInAnyOrder(t *testing.T) {
	u := newUser(t)
	u.has(u.run("c", "%%constraints known\nrequire 2 a -> 2 bb"), "will be checked")
	u.run("e", "%%experiment x\na b\n0 0\n2 0\n0 2")
	u.run("s", "%species a:0..3")
	u.has(u.fail("r", "%reconstruct"), "%%constraints known, line 2, column 18", "bb")
	u.run("c", "%%constraints known\nrequire 2 a -> 2 b")
	u.has(u.run("r", "%show species\n%reconstruct"), "0..3", "0..2", "1 network explains", "2 a -> 2 b")
}

func TestDeclaredCapacityBeatsThatOfAFile(t *testing.T) {
	u := newUser(t)
	u.write("e.lp", "species(a). capacity(a,0..1). state(p;q). value(p,a,1). value(q,a,0). edge(r,p,q). terminalState(q).")
	u.has(u.run("", "%species a:0..4\n%load experiments e.lp\n%list"), "result: species a:0..4")
}

func TestDropAndReset(t *testing.T) {
	u := newUser(t)
	u.run("1", "%%experiment first"+decay+"%%experiment second"+convert)
	u.has(u.fail("2", "%drop experiment first secnd"), "column 24", `did you mean "second"?`)
	u.wantNames(state.Experiment, "first second")
	for range 2 {
		u.lacks(u.run("2", "%drop experiment first"), "warn:")
		u.wantNames(state.Experiment, "second")
	}
	u.run("3", "%reconstruct\n%reset")
	u.has(u.run("4", "%list"), "Nothing is defined")
	u.has(u.fail("4", "%show network 1"), "no result yet")
}
