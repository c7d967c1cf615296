"""The speed targets of scheduled nets, in CPU time of whole commands: `python -m benchmarks.scheduling`."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_ROBOT = Path(__file__).parents[1] / "examples" / "nets" / "laser_robot.net"
_PERIODS_AND_COSTS = tuple(
    zip((10, 20, 25, 40, 50, 100, 100, 200, 250, 500), (1, 2, 2, 3, 4, 6, 7, 10, 12, 20), strict=True)
)
_TUNE = ("tune", "--transition", "Control_Periodic_Activation", "--step")
_NOISE = 1.5
"""The ratio of two times that still counts as the same cost."""


class Case(NamedTuple):
    name: str
    text: str
    target: float
    command: tuple[str, ...] = ("check",)
    step: int | None = None


def ten_tasks(*, with_intervals: bool) -> str:
    lines = []
    for i, (period, cost) in enumerate(_PERIODS_AND_COSTS):
        lines += [
            f"# @code work{i} priority {10 - i}\n# @deadline release{i} -> done{i} within {period}",
            f"pl due{i} (1)\npl idle{i} (1)",
            f"tr release{i} [0,0] due{i} -> asleep{i} ready{i}",
            f"tr period{i} [{period},{period}] asleep{i} -> due{i}",
            f"tr begin{i} [0,0] ready{i} idle{i} -> busy{i}",
            f"tr work{i} [{(cost + 1) // 2 if with_intervals else cost},{cost}] busy{i} -> over{i}",
            f"tr done{i} [0,0] over{i} -> idle{i}",
        ]
    return "\n".join(lines)


def cases(corpus: Path | None) -> Iterator[Case]:
    robot = _ROBOT.read_text("utf-8")
    yield Case("The robot, checked", robot, 2)
    yield Case("The robot, tuned in steps of 10", robot, 20, _TUNE, 10)
    yield Case("Ten tasks, fixed times", ten_tasks(with_intervals=False), 5)
    yield Case("Ten tasks, intervals", ten_tasks(with_intervals=True), 5)
    for path in sorted(corpus.glob("*.net")) if corpus else ():
        yield Case(path.stem, path.read_text("utf-8"), 2)


def cpu_seconds(case: Case, scale: int) -> float:
    """Raises ValueError if the command gives no answer."""
    text = re.sub(r"(?:(?<=\[)|(?<=\d,)|(?<=within ))\d+", lambda time: str(int(time[0]) * scale), case.text)
    command = [*case.command, *([str(case.step * scale)] if case.step else []), "--format", "json"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.net").write_text(text, "utf-8")
        before = os.times()
        done = subprocess.run(
            [sys.executable, "-m", "skillset_ls", *command, str(Path(folder, "a.net"))], capture_output=True
        )
        after = os.times()
    if done.returncode not in (0, 1) or not json.loads(done.stdout):
        raise ValueError(f"{case.name} gave no answer: {done.stderr.decode()}")
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "corpus", type=Path, nargs="?", help="a folder of more nets, each to be checked in 2 s"
    )
    print("| Net | CPU time | Target | With times a thousand times as long |\n|---|---|---|---|")
    missed = False
    for case in cases(parser.parse_args().corpus):
        plain, scaled = cpu_seconds(case, 1), cpu_seconds(case, 1000)
        is_met = max(plain, scaled) <= case.target and scaled <= _NOISE * plain
        print(
            f"| {case.name} | {plain:.2f} s | {case.target} s | {scaled:.2f} s |",
            "MISSED" * (not is_met),
            flush=True,
        )
        missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
