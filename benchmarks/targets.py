"""The speed targets, as ratios to Spin in the same run: `python -m benchmarks.targets ../shared`."""

import argparse
import random
import re
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.command import measure
from benchmarks.editor_client import editing
from benchmarks.generate import generate
from benchmarks.spin import spin_on

Row = tuple[str, bool]

_QUADRUPED = Path(__file__).parents[1] / "examples" / "quadruped.rl"
_SAVES = 15


def against_spin(bench: Path) -> Iterator[Row]:
    def plant(name: str) -> str:
        return (bench / f"plant_{name}.rl").read_text()

    runs = [spin_on(plant("24")) for _ in range(3)]
    spin = statistics.median(run.seconds for run in runs)
    yield (
        f"S = {spin:.2f} s, for {runs[0].states:,} states\n",
        measure(plant("24"), runs=1).states == runs[0].states,
    )
    yield "| Model | Time | As a share of S | Target | Memory | Target |\n|---|---|---|---|---|---|", True
    for name, text, share, megabytes in [
        ("plant_24", plant("24"), 0.1, None),
        ("plant_100", plant("100"), 0.25, 500),
        ("plant_100_leak, with its fix verified", plant("100_leak"), 1, 1024),
        ("plant_200", plant("200"), 1, 1024),
        ("400 skills, `tree`", generate("tree", 400), 10, 2048),
        ("400 skills, `ring`", generate("ring", 400), 10, 2048),
        ("400 skills, `random`", generate("random", 400), 10, 2048),
    ]:
        result = measure(text, "--timeout", "300", runs=5 if share < 10 else 1)
        is_right = result.states is not None and result.has_fix == ("leak" in name)
        is_met = is_right and result.seconds <= share * spin and result.megabytes <= (megabytes or 2048)
        memory = f"{result.megabytes:.0f} MB | {f'{megabytes} MB' if megabytes else ''}"
        yield (
            f"| {name} | {result.seconds:.2f} s | {result.seconds / spin:.2f} | {share} | {memory} |",
            is_met,
        )


def shuffling(bench: Path) -> Iterator[Row]:
    text = (bench / "plant_100.rl").read_text()
    times = [measure(each).seconds for each in (text, *(_shuffled(text, seed) for seed in range(4)))]
    ratio = max(times) / min(times)
    yield (
        f"\nplant_100 and 4 shuffles of it: the slowest takes {ratio:.2f} times as long as the fastest",
        ratio < 2,
    )


def at_runtime(bench: Path) -> Iterator[Row]:
    text = (bench / "plant_100.rl").read_text()
    net, runtime = (measure(text, "--semantics", semantics) for semantics in ("net", "runtime"))
    ratio = runtime.seconds / net.seconds
    is_met = runtime.states is not None and ratio <= 3
    yield f"\nplant_100 under `runtime` takes {ratio:.2f} times as long as under `net`; target 3", is_met
    ratio = measure(text).seconds / net.seconds
    yield f"plant_100 under both takes {ratio:.2f} times as long as under `net`; target 2", ratio <= 2


def leading_to(bench: Path) -> Iterator[Row]:
    text = (bench / "plant_100.rl").read_text()
    plain = measure(text).seconds
    yield "\n| Property of plant_100 | Against the plain check; target 5 |\n|---|---|", True
    for claim in (
        "lock_7 == Used leads to lock_7 == Free",
        "mode_7 == Fault leads to mode_7 == Ready",
        "battery == Critical leads to lock_7 == Free and lock_14 == Free",
    ):
        ratio = measure(f"{text}// @check {claim}\n", "--timeout", "300").seconds / plain
        yield f"| `{claim}` | {ratio:.1f} |", ratio <= 5


def _shuffled(text: str, seed: int) -> str:
    head, *declarations = re.split(r"(?m)^(?=    (?:resource|event|skill) )", text.rstrip().removesuffix("}"))
    random.Random(seed).shuffle(declarations)
    return f"{head}{''.join(declarations)}}}\n"


def in_the_editor(spot: Path) -> Iterator[Row]:
    for title, text, asks_fix, target in [
        ("Save to findings, spot.rl", spot.read_text(), False, 100),
        ("Save to verified fix, examples/quadruped.rl", _QUADRUPED.read_text(), True, 300),
    ]:
        times = []
        with editing(text) as client:
            client.await_end_of_check()
            for _ in range(_SAVES):
                time.sleep(0.3)
                # Renaming a clause changes the model, so that no verdict is reused.
                at = client.text.index("is_arrived")
                client.edit(at, at, "x")
                started = time.perf_counter()
                client.save()
                client.await_end_of_check()
                if asks_fix:
                    client.await_preferred_fix(client.text.index("is_auto {"))
                times.append(1000 * (time.perf_counter() - started))
        median = statistics.median(times)
        yield (
            f"\n{title}: median {median:.0f} ms, worst {max(times):.0f} ms; target {target} ms",
            median <= target,
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with bench/ and corpus/")
    shared = parser.parse_args().shared
    missed = False
    spot = shared / "corpus" / "skillset" / "robots" / "spot.rl"
    bench = shared / "bench"
    for rows in (
        against_spin(bench),
        shuffling(bench),
        at_runtime(bench),
        leading_to(bench),
        in_the_editor(spot),
    ):
        for row, is_met in rows:
            print(row + ("" if is_met else "  MISSED"), flush=True)
            missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
