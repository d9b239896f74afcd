"""Uses the kernel from Jupyter's other front ends: the terminal console and nbconvert."""

import base64
import re
import sys
from xml.etree import ElementTree

import pexpect
import pytest
from support import PATIENCE, TUTORIAL, TWO_NETWORKS, run


@pytest.fixture
def folder(anr, registered, tmp_path):
    run(anr, "lab", "--copy-only", "--dir", tmp_path)
    return tmp_path


@pytest.mark.parametrize("options", [[], ["--execute"]], ids=["stored", "executed"])
def test_nbconvert_writes_a_page_with_the_pictures(folder, options):
    run(sys.executable, "-m", "nbconvert", "--to", "html", *options, "--output", "page.html", TUTORIAL, cwd=folder)
    page = (folder / "page.html").read_text()
    assert TWO_NETWORKS in page
    pictures = re.findall(r'<img [^>]*src="data:image/svg\+xml;base64,([^"]+)"', page)
    titles = [ElementTree.fromstring(base64.b64decode(picture)).findtext("{*}title") for picture in pictures]
    assert titles.count("Network 1 of 2") == titles.count("Network 2 of 2") == 1


def test_console_runs_commands_and_blocks(folder, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("PROMPT_TOOLKIT_NO_CPR", "1")  # No terminal is there to say where the cursor is.
    arguments = ["-m", "jupyter_console", "--kernel=anr", "--no-confirm-exit"]
    console = pexpect.spawn(
        sys.executable, arguments, cwd=folder, encoding="utf-8", timeout=PATIENCE, dimensions=(50, 120)
    )

    def enter(number, lines, *expected):
        console.expect(rf"In \[(\x1b\[[\d;]*m)*{number}")
        for line in lines:
            console.send(line + "\r")
        for text in expected:
            console.expect_exact(text)

    try:
        enter(1, ["%load experiments"], "Loaded 3 experiments")
        enter(2, ["%reconstruct"], TWO_NETWORKS, "Network 1 of 2", "h1 -> h2", "Network 2 of 2")
        enter(
            3, ["%%experiment typed", "fr r spo", "0 0 0", "0 1 0", "0 0 0", ""], "Defined experiment typed: 3 states"
        )
        enter(4, ["%reconstrct"], "%reconstruct")
        enter(5, [])
        console.sendeof()
        console.expect(pexpect.EOF)
    finally:
        console.close(force=True)
    assert console.exitstatus == 0
