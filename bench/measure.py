"""Runs anr and the clingo baselines as whole processes, and checks their answers."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

REFERENCE = [sys.executable, str(Path(__file__).resolve().parent / "reference" / "reference.py")]
Answer = dict[str, Any]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    answer: Answer
    stopped: bool = False


def peak_megabytes(command: list[str], output: Path) -> float:
    """A child's peak counts its parent's at the fork, so a process far smaller than Python starts it."""
    report = output.with_suffix(".memory")
    with output.open("wb") as out:
        subprocess.run(["time", "-f", "%M", "-o", str(report), *command], stdout=out, check=False)
    return int(report.read_text().split()[-1]) / 1024


@dataclass(frozen=True)
class Bench:
    anr: Path
    scratch: Path
    repeats: int

    def ours(self, instance: Path, *flags: str, replay: bool = True) -> Run:
        """The median wall time of `anr reconstruct --json`, with the digest of an outside replay."""
        command = [str(self.anr), "reconstruct", str(instance), "--json", *flags]
        output = self.scratch / "result.json"
        megabytes = peak_megabytes(command, output)
        times: list[float] = []
        while len(times) < self.repeats and sum(times) < 5:
            with output.open("wb") as out:
                began = time.perf_counter()
                status = subprocess.run(command, stdout=out, check=False).returncode
                times.append(time.perf_counter() - began)
            if status not in (0, 3):
                sys.exit(f"anr failed on {instance.name}")
        result = json.loads(output.read_text())
        answer = {"hidden": len(result["hidden"]), "changes": result["changes"], "count": int(result["count"])}
        answer["listed"] = len(result["networks"])
        if replay:
            replayed = json.loads(subprocess.check_output([*REFERENCE, "check", str(instance), str(output)]))
            if answer["listed"] == answer["count"]:
                answer["digest"] = replayed["digest"]
        return Run(statistics.median(times), megabytes, answer, not result["complete"])

    def baseline(self, instance: Path, timeout: float, *flags: str) -> Run:
        """clingo's own time, without the Python that feeds it. A stopped run counts as its time-out."""
        output = self.scratch / "baseline.json"
        before = os.times()
        megabytes = peak_megabytes([*REFERENCE, "solve", str(instance), "--timeout", str(timeout), *flags], output)
        after = os.times()
        answer = json.loads(output.read_text())
        run = Run(answer.get("seconds", timeout), megabytes, answer, "timeout" in answer)
        # On a busy machine, time spent waiting for a core must not count against the baseline.
        busy = after.children_user - before.children_user + after.children_system - before.children_system
        return replace(run, seconds=min(run.seconds, busy))


def agree(name: str, ours: Run, theirs: Answer) -> None:
    """Ends the benchmark unless the answers are equal in all that both state."""
    for key in ("hidden", "changes", "count", "digest"):
        if not ours.stopped and key in ours.answer and key in theirs and ours.answer[key] != theirs[key]:
            sys.exit(f"{name}: anr has {key} {ours.answer[key]}, but {theirs[key]} is expected")
