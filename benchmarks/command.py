"""Measures one whole `skillset-ls check` process, its worker included."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_SAMPLE_SECONDS = 0.05


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    states: int | None
    """None if the check was not complete."""
    has_fix: bool


def measure(text: str, *flags: str, runs: int = 3) -> Measured:
    """The median time, and the most resident memory of all its processes together."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.rl")
        path.write_text(text)
        results = [_once(path, flags) for _ in range(runs)]
    seconds = statistics.median(result.seconds for result in results)
    return results[-1]._replace(seconds=seconds, megabytes=max(result.megabytes for result in results))


def _once(path: Path, flags: tuple[str, ...]) -> Measured:
    command = [sys.executable, "-m", "skillset_ls", "check", "--format", "json", *flags, str(path)]
    peak, started = 0, time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as popen:
        process = psutil.Process(popen.pid)
        while True:
            with suppress(subprocess.TimeoutExpired):
                output, _ = popen.communicate(timeout=_SAMPLE_SECONDS)
                break
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
    seconds = time.perf_counter() - started
    (file,) = json.loads(output)["files"]
    (model,) = file["models"]
    has_fix = any(fix["preferred"] for finding in file["diagnostics"] for fix in finding["fixes"])
    return Measured(seconds, peak / 2**20, int(model["states"]) if model["complete"] else None, has_fix)
