"""Runs Spin, the peer, on an exported net."""

import re
import subprocess
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.writers.promela import write_promela
from skillset_ls.registry import LANGUAGES


class SpinRun(NamedTuple):
    states: int
    seconds: float
    """The time that Spin takes to generate, compile and run its verifier."""


def spin_on(skillset: str, timeout: float | None = None) -> SpinRun:
    """At its fastest: precondition steps change no state and only slow Spin down, so they are left out."""
    (net,) = LANGUAGES["skillset"].analyse(skillset).nets()
    assert isinstance(net, FoldedNet)
    steps = tuple(step for step in net.steps if ".precondition." not in step.id)
    return run_spin(write_promela(replace(net, steps=steps)), timeout=timeout)


def run_spin(promela: str, *, optimise: str = "-O2", timeout: float | None = None) -> SpinRun:
    """Safety alone. `-E` lets the search go on past a state in which nothing can happen."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.pml").write_text(promela)
        commands = [
            ["spin", "-o2", "-a", "model.pml"],
            ["cc", "-w", optimise, "-DSAFETY", "-DNOREDUCE", "-DBFS", "-o", "pan", "pan.c"],
            [str(Path(folder, "pan")), "-E"],
        ]
        started = time.perf_counter()
        for command in commands:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, timeout=timeout, check=True
            )
        seconds = time.perf_counter() - started
    stored = re.search(r"(\S+) states, stored", done.stdout)
    if not stored or "errors: 0" not in done.stdout or "Search not completed" in done.stdout:
        raise RuntimeError(f"Spin did not finish its search:\n{done.stdout}")
    return SpinRun(int(float(stored[1])), seconds)
