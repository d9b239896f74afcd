"""A kernel process on loopback, and ways to talk to it and to watch it."""

import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

import psutil
import zmq
from jupyter_client import BlockingKernelClient
from jupyter_client.connect import write_connection_file
from support import PATIENCE, ROOT, environment

PHYSARUM = f'%load experiments "{ROOT}/testdata/physarum.csv"'


class Kernel(contextlib.ExitStack):
    """uid runs it as that Unix user, and env changes its environment."""

    def __init__(self, program, home, cwd, uid=None, key=b"a key for tests", env=None):
        super().__init__()
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.file, self.ports = write_connection_file(str(folder / "kernel.json"), ip="127.0.0.1", key=key)
        if uid is not None:
            os.chown(folder, uid, uid)
            os.chown(self.file, uid, uid)
        self.log = folder / "log"
        with self.log.open("w") as log:
            env = environment(home, JPY_PARENT_PID=os.getpid(), **env or {})
            self.process = subprocess.Popen(
                [program, "kernel", self.file], cwd=cwd, env=env, stderr=log, **as_user(uid)
            )
        self.callback(self.process.wait)
        self.callback(self.process.kill)
        self.context = zmq.Context()
        self.callback(self.context.destroy, linger=0)
        self.watched = psutil.Process(self.process.pid)
        try:
            self.client = self.connect()
        except BaseException:
            self.close()
            raise
        self.session = self.client.session

    def connect(self):
        client = BlockingKernelClient(connection_file=self.file)
        client.load_connection_file()
        client.start_channels(hb=False)
        self.callback(client.stop_channels)
        client.wait_for_ready(timeout=PATIENCE)
        return client

    def socket(self, kind, channel, **options):
        """A bare libzmq socket, connected to one channel."""
        socket = self.context.socket(kind)
        self.callback(socket.close, linger=0)
        for name, value in ({"rcvtimeo": PATIENCE * 1000} | options).items():
            setattr(socket, name, value)
        socket.connect(f"tcp://127.0.0.1:{self.ports[channel + '_port']}")
        return socket

    def subscriber(self, **options):
        """A socket that is known to hear the broadcasts."""
        socket = self.socket(zmq.SUB, "iopub", subscribe=b"", **options)
        until(lambda: self.client.kernel_info(reply=True, timeout=PATIENCE) and socket.poll(100))
        return socket

    def interrupt(self):
        self.client.control_channel.send(self.session.msg("interrupt_request", {}))
        assert self.client.get_control_msg(timeout=PATIENCE)["content"] == {"status": "ok"}

    def assert_alive(self):
        assert execute(self.client, "%echo alive") == ("ok", "alive\n")

    def megabytes(self):
        """The resident memory of the kernel, and that of its layout helper."""
        helpers = 0
        for child in self.watched.children():
            with contextlib.suppress(psutil.NoSuchProcess):
                helpers += child.memory_info().rss
        return self.watched.memory_info().rss / 1e6, helpers / 1e6


def as_user(uid):
    return {} if uid is None else {"user": uid, "group": uid, "extra_groups": []}


def execute(client, code, on_output=lambda message: None):
    """Gives the status of a cell and the text that it showed."""
    shown = []

    def collect(message):
        content = message["content"]
        shown.append(content.get("text") or content.get("evalue") or content.get("data", {}).get("text/plain", ""))
        on_output(message)

    reply = client.execute_interactive(code, timeout=PATIENCE, output_hook=collect)
    return reply["content"]["status"], "".join(shown)


def svg_of(message):
    return message["content"].get("data", {}).get("image/svg+xml")


def pictures(client, code):
    """Gives the SVGs of a cell that must succeed."""
    messages = []
    status, shown = execute(client, code, messages.append)
    assert status == "ok", shown
    return [svg for svg in map(svg_of, messages) if svg]


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


def await_end(pid):
    """An orphan that nobody reaps, as in a container, has ended too."""
    with contextlib.suppress(psutil.NoSuchProcess):
        until(lambda: psutil.Process(pid).status() == psutil.STATUS_ZOMBIE)
