"""A whole `check` of a small file, as a ratio to a bare Python start: `python -m benchmarks.startup FILE`."""

import argparse
import os
import statistics
import subprocess
import sys
import sysconfig
import time
from collections.abc import Sequence
from pathlib import Path

_TARGET = 10


def _times(command: Sequence[str]) -> tuple[float, float]:
    """The wall time and the processor time of a command with its worker, in milliseconds."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) > 1:
        sys.exit(f"{' '.join(command)} gave no verdict.")
    return 1000 * (time.perf_counter() - started), 1000 * (usage.ru_utime + usage.ru_stime)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--runs", type=int, default=15)
    arguments = parser.parse_args()
    check = [str(Path(sysconfig.get_path("scripts"), "skillset-ls")), "check", arguments.file]
    commands = {
        "python -c pass": [sys.executable, "-c", "pass"],
        "check": check,
        "check --no-fixes": [*check, "--no-fixes"],
    }
    # The commands take turns, so that a change in the machine's load falls on all. The first round warms up.
    rounds = [[_times(command) for command in commands.values()] for _ in range(arguments.runs + 1)][1:]
    medians = [[*map(statistics.median, zip(*runs, strict=True))] for runs in zip(*rounds, strict=True)]
    bare_wall, bare_processor = medians[0]
    print("| Command | Wall time | Ratio | Processor time | Ratio |\n|---|---|---|---|---|")
    for name, (wall, processor) in zip(commands, medians, strict=True):
        on_processor = f"{processor:.0f} ms | {processor / bare_processor:.1f}"
        print(f"| `{name}` | {wall:.0f} ms | {wall / bare_wall:.1f} | {on_processor} |")
    is_met = medians[1][0] <= _TARGET * bare_wall
    print(f"\nThe target for the wall time of `check` is {_TARGET}.{'' if is_met else '  MISSED'}")
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
