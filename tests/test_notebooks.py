"""Executes every tutorial, and compares what it shows with what is stored.

ANR_UPDATE_NOTEBOOKS=1 stores the new outputs instead.
"""

import os
import shutil

import nbformat
import pytest
from nbclient import NotebookClient
from support import PATIENCE, ROOT, TUTORIAL, TWO_NETWORKS

NOTEBOOKS = ROOT / "notebooks"


def text(output):
    return output.get("text") or output.get("data", {}).get("text/plain", "")


def lasting(outputs):
    """Leaves out the progress line, which shows only if a search is slow, and joins split streams."""
    kept = []
    for output in outputs:
        if kept and output.output_type == "stream" and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        elif not text(output).startswith("Searched for "):
            kept.append(output)
    return kept


def execute(name, tmp_path):
    folder = shutil.copytree(NOTEBOOKS, tmp_path / "notebooks")
    notebook = nbformat.read(folder / name, as_version=4)
    NotebookClient(notebook, timeout=PATIENCE, record_timing=False, resources={"metadata": {"path": folder}}).execute()
    for cell in code_cells(notebook):
        cell.outputs = lasting(cell.outputs)
    return notebook


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


@pytest.mark.parametrize("name", sorted(path.name for path in NOTEBOOKS.glob("*.ipynb")))
def test_stored_outputs_are_current(registered, tmp_path, name):
    fresh = execute(name, tmp_path)
    nbformat.validate(fresh)
    if os.environ.get("ANR_UPDATE_NOTEBOOKS"):
        nbformat.write(fresh, NOTEBOOKS / name)
    stored = nbformat.read(NOTEBOOKS / name, as_version=4)
    stale = [
        old.source
        for old, new in zip(code_cells(stored), code_cells(fresh), strict=True)
        if lasting(old.outputs) != new.outputs
    ]
    assert not stale, "to store the new outputs: notebooks/refresh.sh"


def test_first_tutorial_draws_two_networks(registered, tmp_path):
    cell = next(cell for cell in code_cells(execute(TUTORIAL, tmp_path)) if "%reconstruct" in cell.source)
    assert any(text(output).startswith(TWO_NETWORKS) for output in cell.outputs)
    pictures = [output.data for output in cell.outputs if "image/svg+xml" in output.get("data", {})]
    assert len(pictures) == 2
    for picture in pictures:
        assert "<img" in picture["text/html"]
        assert "spo" in picture["text/plain"]
