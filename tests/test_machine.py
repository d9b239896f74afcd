"""The built kernel on a troubled machine: lost helpers, other users, odd folders and too little memory."""

import contextlib
import os
import pwd
import shutil
import subprocess
import tempfile
import threading
import unicodedata
from pathlib import Path

import psutil
import pytest
from kernels import PHYSARUM, as_user, await_end, execute, pictures, svg_of
from support import PATIENCE, ROOT, TWO_NETWORKS, environment, hard_experiments, run

IS_ROOT = os.geteuid() == 0


def unused_uids(count):
    running = {process.info["uids"].real for process in psutil.process_iter(["uids"]) if process.info["uids"]}
    taken = running | {user.pw_uid for user in pwd.getpwall()}
    return [uid for uid in range(61000, 62000) if uid not in taken][:count]


@pytest.fixture
def public(anr):
    """A folder that every user can read, unlike pytest's, with the programs, the data and a common tmp."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file in anr, anr.with_name("anr-layout"), ROOT / "testdata/physarum.csv":
            Path(shutil.copy(file, folder)).chmod(0o755)
        (folder / "tmp").mkdir()
        (folder / "tmp").chmod(0o1777)
        folder.chmod(0o755)
        yield folder


def test_killed_helper_is_replaced_whether_idle_or_drawing(launch):
    kernel = launch()
    expected = pictures(kernel.client, f"{PHYSARUM}\n%reconstruct")
    (helper,) = kernel.watched.children()
    helper.kill()
    assert pictures(kernel.client, "%show networks 1..2") == expected

    (helper,) = kernel.watched.children()
    helper.suspend()  # So that the kill is sure to find the kernel waiting for a layout.
    drawn = []

    def kill_while_drawing(message):
        if message["msg_type"] == "stream":
            threading.Timer(0.2, helper.kill).start()
        drawn.append(svg_of(message))

    assert execute(kernel.client, "%echo now\n%show networks 1..2", kill_while_drawing)[0] == "ok"
    assert list(filter(None, drawn)) == expected
    assert len(kernel.watched.children()) == 1  # No zombies.


def test_stop_ends_the_wait_for_a_hung_helper(launch):
    kernel = launch()
    expected = pictures(kernel.client, f"{PHYSARUM}\n%reconstruct")
    (helper,) = kernel.watched.children()
    helper.suspend()

    def stop_while_drawing(message):
        if message["msg_type"] == "stream":
            threading.Timer(0.2, kernel.interrupt).start()

    _, shown = execute(kernel.client, "%echo now\n%show network 1", stop_while_drawing)
    assert "stopped" in shown
    assert pictures(kernel.client, "%show networks 1..2") == expected
    await_end(helper.pid)


def test_helper_leaves_with_a_killed_kernel(launch):
    kernel = launch()
    pictures(kernel.client, f"{PHYSARUM}\n%show experiments")
    (helper,) = kernel.watched.children()
    kernel.process.kill()
    await_end(helper.pid)


def test_missing_helper_costs_only_the_pictures(launch, public):
    (public / "anr-layout").unlink()
    kernel, messages = launch(program=public / "anr"), []
    status, shown = execute(kernel.client, f"{PHYSARUM}\n%reconstruct", messages.append)
    assert status == "ok" and TWO_NETWORKS in shown and "Network 2" in shown
    assert not any(map(svg_of, messages)) and "anr doctor" in str(messages)


@pytest.mark.skipif(not IS_ROOT, reason="only root can act as other users")
def test_two_unix_users_install_and_draw_side_by_side(launch, public):
    kernels = []
    for uid in unused_uids(2):
        home = public / f"home of {uid}"
        home.mkdir(mode=0o700)
        os.chown(home, uid, uid)
        env = {"TMPDIR": public / "tmp"}
        argv = [public / "anr", "install", "--no-jupyter"]
        subprocess.run(argv, env=environment(home, **env), cwd=home, check=True, timeout=PATIENCE, **as_user(uid))
        kernel = launch(program=home / ".local/bin/anr", home=home, cwd=home, uid=uid, env=env)
        assert len(pictures(kernel.client, "%load experiments ../physarum.csv\n%reconstruct\n%export json r.json")) == 2
        assert {path.lstat().st_uid for path in home.rglob("*")} == {uid}
        kernels.append((kernel, home))
    assert not list((public / "tmp").iterdir())  # Nothing shared that one user could lock the other out of.

    (first, first_home), (second, _) = kernels
    status, shown = execute(second.client, f'%load result "{first_home}/r.json"')
    assert status == "error" and "permission" in shown
    assert len(pictures(first.client, "%show networks 1..2")) == 2


def test_read_only_notebook_folder_and_home(launch, public):
    public.chmod(0o555)
    uid = unused_uids(1)[0] if IS_ROOT else None  # Root may write anywhere.
    env = {"TMPDIR": public / "tmp"}
    kernel = launch(program=public / "anr", home=public, cwd=public, uid=uid, env=env)
    assert len(pictures(kernel.client, "%load experiments physarum.csv\n%reconstruct")) == 2
    status, shown = execute(kernel.client, "%export json result.json")
    assert status == "error" and "result.json" in shown and "choose" in shown, shown
    assert execute(kernel.client, "%export json tmp/result.json")[0] == "ok"
    assert [path.name for path in (public / "tmp").iterdir()] == ["result.json"]

    for argv, mend in (["install", "--no-jupyter"], "check that the folder is yours"), (["lab"], "with --dir"):
        done = subprocess.run(
            [public / "anr", *argv], env=environment(public, **env), cwd=public,
            capture_output=True, text=True, timeout=PATIENCE, **as_user(uid),
        )  # fmt: skip
        assert done.returncode == 1 and mend in done.stderr, done.stderr


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_paths_with_spaces_and_accents(launch, anr, tmp_path, form):
    folder, data, result = (
        unicodedata.normalize(form, name) for name in ["Zoë's 実験 #1", "données 1.csv", "ré sultat"]
    )
    folder = tmp_path / folder
    folder.mkdir()
    for program in anr, anr.with_name("anr-layout"):
        shutil.copy(program, folder)
    (folder / data).write_text((ROOT / "testdata/physarum.csv").read_text().replace("spo", "Spörε"))
    kernel = launch(program=folder / "anr", cwd=folder)
    (path,) = kernel.client.complete('%load experiments "don', reply=True, timeout=PATIENCE)["content"]["matches"]
    drawn = pictures(kernel.client, f'%load experiments {path}\n%reconstruct\n%export json "{result}.json"')
    assert len(drawn) == 2 and all("Spörε" in svg for svg in drawn)
    assert "Spörε" in (folder / f"{result}.json").read_text()


def test_solve_past_its_memory_budget_is_partial_and_gives_the_memory_back(launch, tmp_path):
    (tmp_path / "experiments.lp").write_text(hard_experiments())
    kernel, budget = launch(), 150
    execute(kernel.client, "%load experiments")
    before, samples, done = kernel.megabytes()[0], [], threading.Event()

    def sample():
        with contextlib.suppress(psutil.NoSuchProcess):
            while not done.wait(0.02):
                samples.append(kernel.watched.memory_info().rss / 1e6)

    threading.Thread(target=sample, daemon=True).start()
    try:
        status, shown = execute(kernel.client, f"%reconstruct memory={budget}MB\n%echo the cell goes on")
    finally:
        done.set()
    after = kernel.megabytes()[0]
    print(f"{before:.0f} MB before, {max(samples):.0f} MB at the peak, {after:.0f} MB after")
    assert status == "ok" and "Partial result" in shown and "raise the option memory" in shown
    assert "the cell goes on" in shown and "%explain" not in shown
    assert budget / 2 < max(samples) < before + 3 * budget
    assert after < before + budget / 4
    assert TWO_NETWORKS in execute(kernel.client, f"%reset\n{PHYSARUM}\n%reconstruct show=0")[1]


def test_memory_flag(anr, tmp_path):
    (tmp_path / "hard.lp").write_text(hard_experiments())
    assert "memory budget" in run(anr, "reconstruct", tmp_path / "hard.lp", "--memory", "20MB", status=3)
