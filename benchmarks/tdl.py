"""Times the whole `skillset-ls check` command on generated TDL programs.

python -m benchmarks.tdl
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3


def parallel(count: int, *, deadlock: bool = False) -> str:
    """Half are Goals and half are Commands. None waits for another, but for the planted pair."""
    tasks = [
        f"Goal job{i}() {{ spawn act(); }}" if i % 2 else f"Command job{i}() {{ }}" for i in range(count)
    ]
    waits = {3: f" with serial job{count - 2}", count - 2: " with serial job3"} if deadlock else {}
    spawns = [f"    spawn job{i}(){waits.get(i, '')};" for i in range(count)]
    return "\n".join(["Command act() { }", *tasks, "Goal top() {", *spawns, "}"])


def hierarchy(count: int) -> str:
    """A fifth are Commands. Each Goal spawns three to five earlier tasks, with branches, loops and blocks."""
    chance = random.Random(count)
    lines = [f"Command task{i}() {{ }}" for i in range(count // 5)]
    for index in range(count // 5, count):
        body = []
        for callee in chance.sample(range(index), chance.randint(3, 5)):
            constraint = chance.choice(["", " with serial", " with sequential execution", " with wait"])
            prefix = chance.choice(["", "", "", "", "if (sensed()) ", "if (sensed()) ", "while (more()) "])
            body.append(f"{prefix}spawn task{callee}(){constraint};")
        text = " ".join(body)
        lines.append(f"Goal task{index}() {{ {f'with (serial) {{ {text} }}' if index % 4 == 0 else text} }}")
    return "\n".join(lines)


def timed(text: str) -> tuple[float, str]:
    """The best time of a few runs, and what the check found."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.tdl")
        path.write_text(text)
        command = [sys.executable, "-m", "skillset_ls", "check", "--format", "json", str(path)]
        times = []
        for _ in range(RUNS):
            start = time.perf_counter()
            output = subprocess.run(command, capture_output=True, check=False).stdout
            times.append(time.perf_counter() - start)
    (result,) = json.loads(output)["files"]
    models = result["models"]
    terminable = sum(model["terminable"] is True for model in models)
    largest = max(int(model["states"] or 0) for model in models)
    codes = " ".join(sorted({diagnostic["code"] for diagnostic in result["diagnostics"]}))
    return min(times), f"{terminable} of {len(models)} terminable, largest net {largest:.1e} states  {codes}"


def main() -> None:
    programs = {
        "1 spawn": parallel(1),
        "30 parallel spawns": parallel(30),
        "30 with a deadlock": parallel(30, deadlock=True),
        "200 tasks": hierarchy(200),
    }
    baseline = None
    for name, text in programs.items():
        seconds, found = timed(text)
        baseline = baseline or seconds
        print(f"{name:20} {seconds:5.2f} s {seconds / baseline:5.1f}x  {found}")


if __name__ == "__main__":
    main()
