"""Times GenoM3 checks against the tests' grid search, and compares RobNav with its expected answers.

python -m benchmarks.genom ../shared/corpus/genom [--no-grid]
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

_GRID_SEARCH = """
import json, pathlib, sys
from tests.support.components import analysed
from tests.support.grid_search import grid_search
path = pathlib.Path(sys.argv[1])
print(json.dumps(grid_search(analysed(path.read_text(), path).workload.task_set)._replace(starved=0)))
"""
_IN_MICROSECONDS = "// @wcet robmap.FuseStart.fuse_map 19999 us\n"


class Process(NamedTuple):
    seconds: float
    """Of processor time, with its children."""
    megabytes: float
    """The most that it, or one of its children, had resident."""
    output: Any

    @property
    def tasks(self) -> Any:
        return self.output["files"][0]["models"][0]["tasks"]

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def python(*arguments: object) -> Process:
    with subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.PIPE) as popen:
        output = json.load(popen.stdout) if popen.stdout else None
        _, _, usage = os.wait4(popen.pid, 0)
    return Process(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def check(path: Path, *flags: object) -> Process:
    return python("-m", "skillset_ls", "check", "--format", "json", *flags, path)


def meets_targets(corpus: Path, *, with_grid: bool) -> bool:
    robnav = corpus / "robnav" / "robnav_navigation.gen"
    ours = check(robnav)
    print(f"RobNav on 4 cores: {ours} (target 500 MB)")
    met = [ours.megabytes < 500]
    with tempfile.TemporaryDirectory() as folder:
        (finer := Path(folder, robnav.name)).write_text(_IN_MICROSECONDS + robnav.read_text())
        fine = check(finer, "-I", robnav.parent)
    print(f"With one WCET in microseconds: {fine}, {fine.seconds / ours.seconds:.2f} times as long")
    met.append(fine.seconds < 1.5 * ours.seconds and all(task["wcrt_us"] for task in fine.tasks.values()))
    quadcopter = check(corpus / "quadcopter" / "quadcopter_hover.gen")
    print(f"The quadcopter: {quadcopter} (target 10 s)", flush=True)
    met.append(quadcopter.seconds < 10)
    for row in json.loads((corpus / "expected.json").read_text())["robnav"]:
        run = check(corpus / row["file"], "--cores", row["cores"], "--policy", row["policy"])
        settled = {name: task for name, task in row["tasks"].items() if task["starved"] is not None}
        met.append(all(task.items() <= run.tasks[name].items() for name, task in settled.items()))
        print(
            f"{row['policy']} on {row['cores']}: {run}, {'as' if met[-1] else 'NOT as'} expected", flush=True
        )
    if with_grid:
        grid = python("-c", _GRID_SEARCH, robnav)
        longest, _, states = grid.output
        print(f"The grid search: {grid}, {states:,} states")
        print(f"RobNav as a share of that: {ours.seconds / grid.seconds:.3f} (target 0.2)")
        met += [ours.seconds < grid.seconds / 5, longest == [task["wcrt_us"] for task in ours.tasks.values()]]
    return all(met)


if __name__ == "__main__":
    sys.exit(not meets_targets(Path(sys.argv[1]).resolve(), with_grid="--no-grid" not in sys.argv))
