"""Time against size for each family, beside Spin: `python -m benchmarks.scaling PLOT.png`."""

import argparse
import subprocess
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.command import measure
from benchmarks.generate import FAMILIES, generate
from benchmarks.spin import spin_on

SIZES = (8, 16, 24, 48, 100, 200, 400)
SPIN_SIZES = (8, 12, 16, 20, 24, 28)
LIMIT_SECONDS = 30


def ours(family: str) -> dict[int, float]:
    times = {}
    for size in SIZES:
        result = measure(generate(family, size), "--timeout", str(LIMIT_SECONDS), runs=3 if size < 48 else 1)
        if result.states is None:
            break
        times[size] = result.seconds
    return times


def spin(family: str) -> dict[int, float]:
    times = {}
    for size in SPIN_SIZES:
        text = generate(family, size)
        try:
            run = spin_on(text, timeout=LIMIT_SECONDS)
        except subprocess.TimeoutExpired:
            break
        if run.states != measure(text, runs=1).states:
            raise RuntimeError(f"Spin counts other states for {family} with {size} skills")
        times[size] = run.seconds
    return times


def plot(series: dict[str, dict[int, float]], path: Path) -> None:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for name, times in series.items():
        axes.loglog(
            list(times), list(times.values()), "ks--" if name.startswith("Spin") else "o-", label=name
        )
    axes.set_xticks(SIZES, map(str, SIZES))
    axes.set_yticks((0.3, 1, 3, 10, 30), ("0.3", "1", "3", "10", "30"))
    axes.minorticks_off()
    axes.set(xlabel="skills", ylabel="seconds, whole command")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plot", type=Path)
    path = parser.parse_args().plot
    series = {family: ours(family) for family in FAMILIES} | {"Spin, tree": spin("tree")}
    sizes = sorted({*SIZES, *series["Spin, tree"]})
    print(f"| Skills | {' | '.join(map(str, sizes))} |\n|---{'|---' * len(sizes)}|")
    for name, times in series.items():
        print(f"| {name} | {' | '.join(f'{times[size]:.1f}' if size in times else '' for size in sizes)} |")
    plot(series, path)


if __name__ == "__main__":
    main()
