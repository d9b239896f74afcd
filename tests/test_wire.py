"""The built kernel's sockets under faults: the cases in which zmq4's ready-made sockets fail, and bad signatures.

libzmq never sends a malformed frame, so those go over plain TCP while a pyzmq client checks on the kernel.
The empty heartbeat and stale ipc files are in test_kernel.py.
"""

import contextlib
import json
import socket
import struct

import pytest
import zmq
from jupyter_client.session import Session
from kernels import execute, until
from support import PATIENCE, hard_experiments

CHANNELS = ["shell", "control", "iopub", "stdin", "hb"]
GREETING = b"\xff" + bytes(8) + b"\x7f\x03\x00" + b"NULL".ljust(20, b"\0") + bytes(32)
MEGABYTE = "x" * 2**20


def command(body):
    return bytes([4, len(body)]) + body


def ready(channel):
    kind = b"SUB" if channel == "iopub" else b"DEALER"
    return GREETING + command(b"\x05READY\x0bSocket-Type" + struct.pack(">I", len(kind)) + kind)


def dial(kernel, channel):
    return socket.create_connection(("127.0.0.1", kernel.ports[channel + "_port"]), timeout=PATIENCE)


def await_hang_up(connection):
    with contextlib.suppress(ConnectionResetError):
        while connection.recv(4096):
            pass


def receive(kernel, source):
    """Checks the signature too. A session of its own, as the client's takes a second copy for a replay."""
    session = Session(key=kernel.session.key)
    return session.deserialize(session.feed_identities(source.recv_multipart())[1])


def request(session, code, **more):
    return session.serialize(session.msg("execute_request", {"code": code} | more))


@pytest.fixture
def kernel(launch):
    return launch()


MALFORMED = {
    "huge frame in the handshake": lambda channel: GREETING + b"\x06" + struct.pack(">Q", 2**62),
    "huge frame after it": lambda channel: ready(channel) + b"\x02" + struct.pack(">Q", 2**64 - 1),
    "endless message": lambda channel: ready(channel) + b"\x01\x00" * 2000,
    "truncated metadata": lambda channel: GREETING + command(b"\x05READY\x0bSocket-Type\x00\x00"),
    "a browser": lambda channel: b"GET / HTTP/1.1\r\nHost: localhost\r\n".ljust(100),
}


def test_malformed_connections_are_closed_and_leak_no_descriptor(kernel):
    kernel.assert_alive()
    before = kernel.watched.num_fds()
    for channel in CHANNELS * 5:
        for fault in MALFORMED.values():
            with dial(kernel, channel) as connection:
                connection.sendall(fault(channel))
                await_hang_up(connection)
        with dial(kernel, channel) as connection:
            connection.sendall(GREETING[:20])
    kernel.assert_alive()
    until(lambda: kernel.watched.num_fds() <= before + 1)  # The client's stdin may connect late.


def test_start_as_vs_code_does(kernel):
    """It probes the ports without a handshake, asks for kernel_info on both channels, and runs on after errors."""
    with contextlib.ExitStack() as probes:
        silent = [probes.enter_context(dial(kernel, channel)) for channel in CHANNELS]
        client = kernel.connect()
        for connection in silent:  # Still open, so the new client did not just outwait them.
            assert connection.recv(4096)
            connection.setblocking(False)
            with pytest.raises(BlockingIOError):
                connection.recv(1)
    for channel in client.shell_channel, client.control_channel:
        asked = client.session.msg("kernel_info_request", {})
        channel.send(asked)
        while channel.get_msg(timeout=PATIENCE)["parent_header"]["msg_id"] != asked["msg_id"]:
            pass
        states = []
        while "idle" not in states:
            message = client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"]["msg_id"] == asked["msg_id"]:
                states.append(message["content"]["execution_state"])
        assert states == ["busy", "idle"]
    for code in "import sys", "%species a":
        client.execute(code, stop_on_error=False)
    assert [client.get_shell_msg(timeout=PATIENCE)["content"]["status"] for _ in range(2)] == ["error", "ok"]


def test_subscriber_that_stops_reading_stalls_nobody(kernel):
    kernel.subscriber(rcvhwm=1, rcvbuf=4096)
    for _ in range(50):  # Each is broadcast twice, which passes the queue's 64 MiB.
        assert execute(kernel.client, f"%echo {MEGABYTE}") == ("ok", MEGABYTE + "\n")
    assert "it has stopped reading" in kernel.log.read_text()


def test_requester_that_stops_reading_stalls_nobody(kernel):
    execute(kernel.client, f"# {MEGABYTE}")
    deaf = kernel.socket(zmq.DEALER, "shell", rcvhwm=1, rcvbuf=4096)
    for _ in range(100):
        kernel.session.send(deaf, "history_request", {"hist_access_type": "tail", "n": 1})
    until(lambda: "it has stopped reading" in kernel.log.read_text())
    kernel.assert_alive()


def test_burst_arrives_whole_despite_pings_and_shutdown(kernel):
    """Reused buffers or a PONG inside a message would break a signature, and an early exit would lose the end."""
    listener = kernel.subscriber(rcvhwm=0, heartbeat_ivl=1, heartbeat_timeout=PATIENCE * 1000)
    shell = kernel.socket(zmq.DEALER, "shell", heartbeat_ivl=1, heartbeat_timeout=PATIENCE * 1000)
    lines = [f"{n}-" * (n * 10 + 1) for n in range(300)]
    shell.send_multipart(request(kernel.session, "".join(f"%echo {line}\n" for line in lines)))
    kernel.session.send(shell, "shutdown_request", {"restart": False})
    assert kernel.process.wait(PATIENCE) == 0
    assert [receive(kernel, shell)["msg_type"] for _ in range(2)] == ["execute_reply", "shutdown_reply"]
    heard = []
    while (message := receive(kernel, listener))["parent_header"]["msg_type"] != "shutdown_request":
        heard += message["content"].get("text", "").split()
    assert heard == lines
    assert receive(kernel, listener)["content"] == {"execution_state": "idle"}


@pytest.mark.parametrize("channel", ["shell", "iopub"])
def test_ping_is_answered_and_is_no_message(kernel, channel):
    with dial(kernel, channel) as connection:
        connection.sendall(ready(channel) + command(b"\x04PING\x00\x00"))
        heard = b""
        while b"\x04PONG" not in heard:
            heard += (more := connection.recv(4096))
            assert more
    kernel.assert_alive()
    assert kernel.log.read_text() == ""


def test_subscriptions_choose_what_is_sent(kernel):
    kernel.client.kernel_info()
    topic = f"kernel.{kernel.client.get_iopub_msg(timeout=PATIENCE)['header']['session']}.stream".encode()
    # Unlike SUB, XSUB does no filtering of its own.
    listener = kernel.socket(zmq.XSUB, "iopub")
    listener.send(b"\x01" + topic)
    until(lambda: execute(kernel.client, "%echo first") and listener.poll(100))
    execute(kernel.client, "%list\n%echo last")
    while (message := receive(kernel, listener))["content"].get("text") != "last\n":
        assert message["msg_type"] == "stream"


def test_wrong_missing_and_replayed_signatures_are_ignored(kernel):
    shell, control = kernel.socket(zmq.DEALER, "shell"), kernel.socket(zmq.DEALER, "control")
    once = request(kernel.session, "%echo once")
    shell.send_multipart(once)
    assert receive(kernel, shell)["content"]["execution_count"] == 1
    altered = request(kernel.session, "%echo harmless")[:-1] + [json.dumps({"code": "%species altered"}).encode()]
    for frames in once, altered, once[:3], [b""]:
        shell.send_multipart(frames)
    for stranger in Session(key=b"another key"), Session(key=b""):
        shell.send_multipart(request(stranger, "%species forged"))
        stranger.send(control, "shutdown_request", {"restart": False})
    # Each connection is answered in order, so a reply to any of those would come first.
    kernel.session.send(control, "kernel_info_request", {})
    assert receive(kernel, control)["msg_type"] == "kernel_info_reply"
    shell.send_multipart(request(kernel.session, "%echo twice"))
    assert receive(kernel, shell)["content"]["execution_count"] == 2
    assert execute(kernel.client, "%list") == ("ok", "Nothing is defined.")
    assert kernel.log.read_text().count("ignored a message") == 8


def test_empty_key_means_no_signature(launch):
    kernel = launch(key=b"")
    shell = kernel.socket(zmq.DEALER, "shell")
    Session(key=b"").send(shell, "kernel_info_request", {})
    assert shell.recv_multipart()[:2] == [b"<IDS|MSG>", b""]


def test_two_clients_get_their_own_replies_and_all_output(kernel):
    clients = [kernel.client, kernel.connect()]
    asked = [[], []]
    for n in range(100):
        asked[n % 2].append(clients[n % 2].execute(f"%echo {n}"))
    counts = []
    for client, own in zip(clients, asked, strict=True):
        replies, heard = [], set()
        while len(replies) < len(own):
            if (reply := client.get_shell_msg(timeout=PATIENCE))["msg_type"] == "execute_reply":
                replies.append(reply["parent_header"]["msg_id"])
                counts.append(reply["content"]["execution_count"])
        assert replies == own
        while len(heard) < 100:
            heard.update(client.get_iopub_msg(timeout=PATIENCE)["content"].get("text", "").split())
    assert sorted(counts) == list(range(1, 101))


def test_second_client_stops_the_solve_of_one_that_has_left(kernel, tmp_path):
    (tmp_path / "experiments.lp").write_text(hard_experiments())
    leaver = kernel.socket(zmq.DEALER, "shell")
    leaver.send_multipart(request(kernel.session, "%load experiments\n%reconstruct"))
    while "transient" not in kernel.client.get_iopub_msg(timeout=PATIENCE)["content"]:
        pass
    leaver.close(linger=0)
    kernel.interrupt()
    shown = ""
    while (content := kernel.client.get_iopub_msg(timeout=PATIENCE)["content"]).get("execution_state") != "idle" or (
        "Partial result" not in shown
    ):
        shown += content.get("data", {}).get("text/plain", "")
    kernel.assert_alive()
