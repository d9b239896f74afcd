"""Builds the real programs and registers the kernel in a temporary home folder."""

import os

import pytest
from support import ROOT, environment, run


@pytest.fixture(scope="session")
def anr(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    run("go", "build", "-o", f"{folder}/", "./kernel/cmd/...", cwd=ROOT, env=os.environ | {"CGO_ENABLED": "0"})
    return folder / "anr"


@pytest.fixture(scope="module")
def registered(anr, tmp_path_factory):
    """Makes this process a user who has installed the kernel."""
    home = tmp_path_factory.mktemp("home")
    wanted = environment(home)
    with pytest.MonkeyPatch.context() as patch:
        for name in set(os.environ) - set(wanted):
            patch.delenv(name)
        patch.setenv("HOME", str(home))
        run(anr, "install", "--no-jupyter")
        yield
