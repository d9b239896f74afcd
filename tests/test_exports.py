"""Outside tools must accept what the built program exports, and see the same network in it."""

import csv
import json
import shutil
import xml.etree.ElementTree as ET

import libsbml
import pytest
from support import ROOT, run

DATA = ROOT.parent / "shared/data"
ODD = ["Ca²⁺", 'a<b&"c"', "=SUM(A1)", "a b", "a_b", "2 \\N &amp;", "cell"]
CELLS = r'''
%%network odd
species "Ca²⁺":0..3 "a<b&""c""":input "=SUM(A1)":switch
hidden "a b" a_b:0..2
start "Ca²⁺"=2 "a<b&""c"""=1
"bind <&>": 2 "Ca²⁺" -> "a b" needs "a<b&""c""" unless 2 a_b
"a b" -> 2 a_b + "2 \N &amp;" unless "=SUM(A1)"
0 -> "=SUM(A1)" needs 2 a_b + cell
priority R1 before R2 before R3

%%experiment "-odd, <one>"
state  Ca²⁺:0..2    "a<b&""c"""  "=SUM(A1)"
@x0    0            0            0
x1     2            0            0
x2     0            0            0
x3     0            0            1

%%experiment two
state  "Ca²⁺"  "a<b&""c"""  "=SUM(A1)"
x2     0       0            0
x4     0       1            0
@x0    0       0            0
%reconstruct show=0
'''
EMPTY = "%reset\n%%experiment still\nA\n0\n1\n%reconstruct show=0\n"
NETS = ["odd", "found", "empty"]


def need(tool):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")


@pytest.fixture(scope="module")
def exports(anr, tmp_path_factory):
    folder, cells = tmp_path_factory.mktemp("exports"), CELLS
    for kind in ["pnml", "sbml", "dot", "svg", "csv"]:
        cells += f"%export {kind} odd.{kind} odd\n%export {kind} found.{kind}\n"
    cells += "%export pnml all.pnml all\n%export dot all.dot all\n"
    cells += "%export experiments data.csv\n%export experiments data.svg\n"
    cells += EMPTY + "".join(f"%export {kind} empty.{kind}\n" for kind in ["pnml", "sbml", "dot"])
    (folder / "cells.anr").write_text(cells, encoding="utf-8")
    assert "using 1 hidden species" in run(anr, "run", folder / "cells.anr")
    run(anr, "run", folder / "cells.anr")  # A notebook can be run again.
    return folder


def sbml_of(path):
    document = libsbml.readSBMLFromFile(str(path))
    document.checkInternalConsistency()
    document.checkConsistency()
    findings = [document.getError(i) for i in range(document.getNumErrors())]
    assert [f.getMessage() for f in findings if f.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    assert document.getLevel() == 3
    return document


def check_pnml(path):
    need("xmllint")
    if not (DATA / "pnml-grammar").is_dir():
        pytest.skip("the grammar in ../shared/data/pnml-grammar is absent")
    run("xmllint", "--noout", "--nonet", "--relaxng", DATA / "pnml-grammar/ptnet.pntd", path)


@pytest.mark.parametrize("name", NETS)
def test_libsbml_finds_no_errors(exports, name):
    sbml_of(exports / f"{name}.sbml")


def test_libsbml_sees_the_network(exports):
    document = sbml_of(exports / "odd.sbml")
    model = document.getModel()
    names = {s.getId(): s.getName() for s in model.getListOfSpecies()}
    assert sorted(names.values()) == sorted(ODD)
    assert model.getSpecies("Ca2_plus").getInitialAmount() == 2
    first = model.getReaction(0)
    assert [(names[r.getSpecies()], r.getStoichiometry()) for r in first.getListOfReactants()] == [("Ca²⁺", 2)]
    modifiers = [(names[m.getSpecies()], m.getSBOTerm()) for m in first.getListOfModifiers()]
    assert modifiers == [('a<b&"c"', 13), ("a_b", 20)]


def test_what_libsbml_writes_loads_the_same(anr, exports, tmp_path):
    libsbml.writeSBMLToFile(sbml_of(exports / "odd.sbml"), str(tmp_path / "again.xml"))
    shown = []
    for path in [exports / "odd.sbml", tmp_path / "again.xml", exports / "odd.pnml"]:
        (tmp_path / "cells.anr").write_text(f'%load network "{path}" odd\n%show network odd\n')
        shown.append(run(anr, "run", tmp_path / "cells.anr").partition("%%network")[2])
    assert "unless 2 a_b" in shown[0]
    assert shown[0] == shown[2]
    assert shown[0].replace("&amp;", "&") == shown[1]  # libSBML writes what looks like an entity as one.


@pytest.mark.parametrize("name", [*NETS, "all"])
def test_xmllint_accepts_pnml(exports, name):
    check_pnml(exports / f"{name}.pnml")


@pytest.mark.parametrize("name", [*NETS, "all"])
def test_graphviz_accepts_dot(exports, name):
    need("dot")
    assert run("dot", "-Tsvg", "-O", exports / f"{name}.dot") == ""


def test_graphviz_draws_names_as_they_are(exports):
    need("dot")
    nodes = json.loads(run("dot", "-Tjson", exports / "odd.dot"))["objects"]
    assert {step["text"] for node in nodes for step in node["_ldraw_"] if step["op"] == "T"} >= set(ODD)
    assert len(nodes) == len(ODD) + 3


@pytest.mark.parametrize("name", ["odd", "found", "data"])
def test_svg_is_xml_with_the_names(exports, name):
    assert "Ca²⁺" in "".join(ET.parse(exports / f"{name}.svg").getroot().itertext())


@pytest.mark.parametrize("name", ["odd", "found", "data"])
def test_no_cell_is_a_formula(exports, name):
    with open(exports / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=SUM(A1)" in cells
    assert [c for c in cells if c.strip().startswith(tuple("=+-@")) and not c[1:].isdigit()] == []


def test_published_nets_export_again(anr, tmp_path):
    if not (DATA / "nets").is_dir():
        pytest.skip("the nets in ../shared/data/nets are absent")
    for path in sorted((DATA / "nets").iterdir()):
        cells = f'%load network "{path}" net\n%export sbml net.xml net\n%export pnml net.pnml net\n'
        (tmp_path / "cells.anr").write_text(cells)
        run(anr, "run", tmp_path / "cells.anr")
        assert sbml_of(tmp_path / "net.xml").getModel().getNumReactions() in (6, 11, 12)
        check_pnml(tmp_path / "net.pnml")
