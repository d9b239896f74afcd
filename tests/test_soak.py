"""A long notebook with pictures and random stops loses no reply, and its memory stays flat.

ANR_SOAK_CELLS=5000 .venv/bin/pytest -s tests/test_soak.py runs it at full length and prints the figures.
"""

import os
import random
import statistics
import time
from collections import Counter

from kernels import PHYSARUM, execute, pictures, svg_of
from support import PATIENCE

CELLS = int(os.environ.get("ANR_SOAK_CELLS", "400"))
CODES = ["%reconstruct", "%show experiments", "%show network 2", "%consensus", f"{PHYSARUM}\n%show experiments"]


def follow(client, request):
    """Gives the reply and the pictures of a cell, and checks that each part of it came once and in order."""
    reply = client.get_shell_msg(timeout=PATIENCE)
    assert reply["parent_header"]["msg_id"] == request
    broadcasts = []
    while not broadcasts or broadcasts[-1]["content"].get("execution_state") != "idle":
        message = client.get_iopub_msg(timeout=PATIENCE)
        if message["parent_header"]["msg_type"] == "execute_request":
            assert message["parent_header"]["msg_id"] == request
            broadcasts.append(message)
    assert [message["msg_type"] for message in broadcasts[:2]] == ["status", "execute_input"]
    return reply["content"], [svg for svg in map(svg_of, broadcasts) if svg]


def test_no_reply_is_lost_and_memory_stays_flat(launch):
    kernel, dice = launch(), random.Random(7)
    client = kernel.client
    execute(client, PHYSARUM)
    expected = {code: pictures(client, code) for code in CODES}
    assert all(expected.values())
    tally, memory, began = Counter(), [], time.monotonic()
    for n in range(CELLS):
        code = dice.choice(CODES)
        request = client.execute(code, stop_on_error=False)
        # A stop can end the helper, which would hide its leak. So every other tenth of the run has none.
        stop = n * 10 // CELLS % 2 == 0 and dice.random() < 0.1
        if stop:
            time.sleep(dice.uniform(0, 0.005))
            kernel.interrupt()
        reply, drawn = follow(client, request)
        tally.update(interrupts=stop, pictures=len(drawn), cut_short=drawn != expected[code])
        if stop:
            assert reply["status"] == "ok" or "stopped" in reply["evalue"], reply
            # The result may be partial now.
            assert follow(client, client.execute("%reconstruct"))[1] == expected["%reconstruct"]
        else:
            assert reply["status"] == "ok" and drawn == expected[code], (n, code, reply)
        if n % 10 == 0:
            memory.append(kernel.megabytes())

    fifths = [memory[i * len(memory) // 5 : (i + 1) * len(memory) // 5] for i in range(5)]
    own = [statistics.median(kernel for kernel, _ in fifth) for fifth in fifths]
    peaks = [max(map(sum, fifth)) for fifth in fifths]
    print(f"\n{CELLS} cells in {time.monotonic() - began:.0f} s: {dict(tally)}")
    print("By fifths, in MB: the kernel's median", *map(round, own), "and the peak with the helper", *map(round, peaks))
    assert tally["cut_short"] > 0
    assert own[-1] < own[1] + 8
    assert peaks[-1] < 1.25 * max(peaks[:2])
    assert kernel.log.read_text() == ""
