"""Builds the real programs and registers the kernel in a temporary home folder."""

import contextlib
import os

import pytest
from kernels import Kernel
from support import ROOT, environment, run


@pytest.fixture(scope="session")
def anr(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    # As install.sh and release.sh build, so that all three share Go's cache.
    env = os.environ | {"CGO_ENABLED": "0"}
    run("go", "build", "-trimpath", "-o", f"{folder}/", "./kernel/cmd/...", cwd=ROOT, env=env)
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


@pytest.fixture(scope="session")
def shared_home(tmp_path_factory):
    """One home folder for many kernels, so that Graphviz is compiled once."""
    return tmp_path_factory.mktemp("shared")


@pytest.fixture
def launch(anr, shared_home, tmp_path):
    """Starts kernels with no Jupyter in between, and ends them after the test."""
    with contextlib.ExitStack() as stack:

        def start(**options):
            usual = {"program": anr, "home": shared_home, "cwd": tmp_path}
            return stack.enter_context(Kernel(**usual | options))

        yield start
