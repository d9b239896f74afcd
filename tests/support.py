"""What several test files need: a home folder of their own, and a reconstruction that does not end."""

import os
import random
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TUTORIAL = "01-physarum.ipynb"
TWO_NETWORKS = "2 networks explain the"
PATIENCE = 60  # Seconds. It only ends a test that hangs.


def environment(home, **changes):
    """The environment of a user whose home folder is home, with no way back to the real one."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "JUPYTER", "JPY_"))}
    return kept | {"HOME": str(home)} | {name: str(value) for name, value in changes.items()}


def run(*argv, env=None, cwd=None, status=0):
    """Runs a command, checks its exit status and gives all that it printed."""
    done = subprocess.run(
        argv, env=env, cwd=cwd, text=True, timeout=900,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )  # fmt: skip
    assert done.returncode == status, done.stdout
    return done.stdout


def hard_experiments():
    """A table of simulated experiments whose responses are random, so that many hidden species are needed."""
    rng = random.Random(1)
    ligands, proteins = 6, 6
    rows = [["experiment", *(f"L{i}" for i in range(ligands)), *(f"P{i}" for i in range(proteins))]]
    for mix in range(1, 2**ligands):
        levels = [0] * (ligands + proteins)
        rows.append([f"mix{mix}", *levels])
        given = [i for i in range(ligands) if mix >> i & 1]
        levels[:ligands] = [int(i in given) for i in range(ligands)]
        rows.append([f"mix{mix}", *levels])
        rng.shuffle(given)
        for used in given:
            levels[used] = 0
            levels[ligands + rng.randrange(proteins)] ^= 1
            rows.append([f"mix{mix}", *levels])
    return "".join(",".join(map(str, row)) + "\n" for row in rows)
