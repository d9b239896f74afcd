"""The built kernel under jupyter_client and libzmq."""

import contextlib
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
import zmq
from jupyter_client import KernelManager
from support import PATIENCE, ROOT, hard_experiments


@contextlib.contextmanager
def started(folder, **options):
    manager = KernelManager(kernel_name="anr", **options)
    manager.start_kernel(cwd=folder)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=PATIENCE)
        yield manager, client
    finally:
        client.stop_channels()
        if manager.has_kernel:
            manager.shutdown_kernel(now=True)


@pytest.fixture
def kernel(registered, tmp_path):
    with started(tmp_path) as pair:
        yield pair


def execute(client, code, on_output=lambda message: None):
    """Gives the status of a cell and the text that it showed."""
    shown = []

    def collect(message):
        content = message["content"]
        shown.append(content.get("text") or content.get("evalue") or content.get("data", {}).get("text/plain", ""))
        on_output(message)

    reply = client.execute_interactive(code, timeout=PATIENCE, output_hook=collect)
    return reply["content"]["status"], "".join(shown)


@pytest.mark.parametrize("way", ["message", "signal"])
def test_stop_ends_a_long_solve_and_keeps_the_definitions(kernel, tmp_path, way):
    manager, client = kernel
    (tmp_path / "experiments.lp").write_text(hard_experiments())
    assert execute(client, "%load experiments\n%%constraints prior\nforbid l0 -> l1")[0] == "ok"
    _, before = execute(client, "%list")
    assert before.count("experiment ") == 600 and "prior" in before

    def stop_once_it_shows_progress(message):
        if message["msg_type"] == "display_data" and "transient" in message["content"]:
            if way == "message":
                manager.interrupt_kernel()
            else:
                manager.signal_kernel(signal.SIGINT)

    _, shown = execute(client, "%reconstruct", stop_once_it_shows_progress)
    assert "Partial result" in shown and "interrupted" in shown and "stopped" not in shown
    status, after = execute(client, "%list")
    assert status == "ok" and after.startswith(before)
    # SIGINT goes to the whole process group, and so to the layout helper too.
    kinds = set()
    execute(client, "%reset\n%%experiment e\na\n0\n1\n0\n%show experiments",
            lambda message: kinds.update(message["content"].get("data", {})))  # fmt: skip
    assert "image/svg+xml" in kinds


def test_run_all_stops_at_an_error(kernel):
    _, client = kernel
    for code in ["%species a", "%reconstrut", "%species late"]:
        client.execute(code)
    replies = (client.get_shell_msg(timeout=PATIENCE) for _ in range(100))
    statuses = (reply["content"]["status"] for reply in replies if reply["msg_type"] == "execute_reply")
    assert [next(statuses) for _ in range(3)] == ["ok", "error", "error"]
    assert "late" not in execute(client, "%list")[1]


def test_completion_counts_code_points(kernel):
    _, client = kernel
    execute(client, "%species Ca²⁺ 🧬x")
    code = "%%constraints c\nforbid 🧬x -> Ca"
    content = client.complete(code, reply=True, timeout=PATIENCE)["content"]
    assert (content["matches"], content["cursor_start"], content["cursor_end"]) == (["Ca²⁺"], len(code) - 2, len(code))


def test_ipc_restart_and_clean_shutdown(registered, tmp_path):
    # Not under tmp_path, whose name can pass the limit on a socket's path.
    with (
        tempfile.TemporaryDirectory() as sockets,
        started(tmp_path, transport="ipc", ip=f"{sockets}/k") as (manager, client),
    ):
        execute(client, "%species a")
        manager.restart_kernel(now=True)  # A kill, which leaves the socket files behind.
        client.wait_for_ready(timeout=PATIENCE)
        assert execute(client, "%list") == ("ok", "Nothing is defined.")
        process = manager.provisioner.process
        client.shutdown()
        assert process.wait(timeout=PATIENCE) == 0
        assert not list(Path(sockets).iterdir())


def test_heartbeat_echoes_to_libzmq(kernel):
    manager, _ = kernel
    with zmq.Context() as context, context.socket(zmq.REQ) as socket:
        socket.linger, socket.rcvtimeo, socket.heartbeat_ivl, socket.heartbeat_timeout = 0, PATIENCE * 1000, 1, 60_000
        socket.connect(f"tcp://{manager.ip}:{manager.hb_port}")
        for ping in [b"ping", b""] * 100:
            socket.send(ping)
            assert socket.recv_multipart() == [ping]


def test_kernel_leaves_when_jupyter_dies(registered):
    jupyter = "import os, jupyter_client.manager as m; kept = m.start_new_kernel(kernel_name='anr'); os._exit(0)"
    # The kernel inherits the pipe, so this returns only once the kernel has ended too.
    done = subprocess.run([sys.executable, "-c", jupyter], capture_output=True, text=True, timeout=PATIENCE)
    assert "the process that started this kernel is gone" in done.stderr


def test_stop_ends_a_long_drawing_and_keeps_the_result(kernel):
    manager, client = kernel
    execute(client, f'%load experiments "{ROOT}/testdata/many/modules-40.lp"\n%reconstruct limit=1 show=0')

    def stop_at_the_first_picture(message):
        if "image/svg+xml" in message["content"].get("data", {}):
            manager.interrupt_kernel()

    status, shown = execute(client, f"%show networks {2**64}..{2**64 + 99}", stop_at_the_first_picture)
    assert status == "error" and shown.count("stopped") == 1 and 1 <= shown.count("Network ") < 100
    assert "Consensus of about 9.09" in execute(client, "%consensus")[1]
