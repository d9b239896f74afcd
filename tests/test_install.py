"""install.sh and the set-up commands, as a new user with no Jupyter meets them."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from support import ROOT, TUTORIAL, TWO_NETWORKS, environment, run


@pytest.fixture
def home(tmp_path):
    folder = tmp_path / "Zoë at home"
    folder.mkdir()
    return folder


@pytest.fixture
def tools(tmp_path):
    """The whole PATH of a machine with Go and Python, and no Jupyter."""
    folder = tmp_path / "tools"
    folder.mkdir()
    for name in ["bash", "cat", "dirname", "mktemp", "rm", "sed", "sh", "uname"]:
        (folder / name).symlink_to(shutil.which(name))
    (folder / "go").symlink_to(Path(run("go", "env", "GOROOT", cwd=ROOT).strip(), "bin", "go"))
    (folder / "python3").symlink_to(Path(sys.executable).resolve())
    return folder


@pytest.fixture
def env(home, tools):
    """The new user shares only the download settings and caches of Go and pip."""
    shared = json.loads(run("go", "env", "-json", "GOENV", "GOCACHE", "GOMODCACHE", "GOPATH"))
    for config in [Path.home() / ".pip/pip.conf", Path.home() / ".config/pip/pip.conf"]:
        if config.exists() and "PIP_CONFIG_FILE" not in os.environ:
            shared["PIP_CONFIG_FILE"] = config
    return environment(home, PATH=tools, **shared)


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_symlink() or path.is_file()}


def test_install_twice_then_use_without_the_source_then_uninstall(tmp_path, home, env):
    source = shutil.copytree(ROOT, tmp_path / "source of anr", ignore=shutil.ignore_patterns(".*", "bin"))
    first = run(source / "install.sh", env=env, cwd=home)
    assert "Setting up a private JupyterLab" in first
    second = run("./install.sh", env=env, cwd=source)
    assert "Using the private JupyterLab 4." in second
    for printed in first, second:
        assert TWO_NETWORKS in printed and "Network 1" in printed and "Network 2" in printed
        assert "is not on your PATH" in printed
    shutil.rmtree(source)

    env["PATH"] = str(home / ".local/bin")  # No Go and no Python from here on.
    report = run("anr", "doctor", env=env, cwd=home)
    assert "sees the kernel" in report and "All is well" in report and "PATH" not in report

    notebooks = home / "anr-notebooks"
    run("anr", "lab", "--copy-only", env=env)
    assert TWO_NETWORKS in run("anr", "run", TUTORIAL, env=env, cwd=notebooks)
    (notebooks / TUTORIAL).write_text("my edits")
    run("anr", "lab", "--copy-only", env=env)

    spec = next(home.rglob("kernels/anr/kernel.json"))
    spec.unlink()
    assert "Mend: run `anr install`" in run("anr", "doctor", env=env, status=1)
    run("anr", "install", env=env)
    layout = Path(json.loads(spec.read_text())["argv"][0]).with_name("anr-layout")
    layout.write_text("#!/bin/sh\nexit 1\n")
    assert "FAULT  pictures" in run("anr", "doctor", env=env, status=1)

    run("anr", "uninstall", env=env)
    assert (notebooks / TUTORIAL).read_text() == "my edits"
    left = files_in(home) - files_in(notebooks)
    of_other_tools = {"go", "pip", ".jupyter"}
    assert not [path for path in left if not of_other_tools & set(path.relative_to(home).parts)]


@pytest.mark.parametrize(
    ("absent", "named"),
    [
        (["go"], ["Go is missing"]),
        (["go", "python3"], ["Go is missing", "Python 3 is missing"]),
        (["python3"], ["no Python 3"]),
    ],
)
def test_missing_prerequisites_are_named(home, tools, env, absent, named):
    for name in absent:
        (tools / name).unlink()
    printed = run(ROOT / "install.sh", env=env, status=1)
    assert all(words in printed for words in named), printed
    assert not list(home.rglob("anr"))


def test_old_go_is_named(tools, env):
    (tools / "go").unlink()
    (tools / "go").write_text("#!/bin/sh\necho go1.9.2\n")
    (tools / "go").chmod(0o755)
    assert "go1.9.2 is too old" in run(ROOT / "install.sh", env=env, status=1)
