"""Times the check of the six-layer robot page by page, against the flat symbolic check.

python -m benchmarks.hierarchy
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.robot import robot, with_jam
from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.markings.check import check_markings
from skillset_ls.languages.nets.document import read_document

RUNS = 3
FLAT_SECONDS = 30


def command(text: str) -> tuple[float, int]:
    """The best time of the whole command, and its number of findings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "robot.pnml")
        path.write_text(text)
        call = [sys.executable, "-m", "skillset_ls", "check", "--format", "json", str(path)]
        times = []
        for _ in range(RUNS):
            start = time.perf_counter()
            output = subprocess.run(call, capture_output=True, check=False).stdout
            times.append(time.perf_counter() - start)
    return min(times), len(json.loads(output)["files"][0]["diagnostics"])


def compared(text: str) -> str:
    """In processor time, which other work on the machine changes little."""
    net = read_document(text, "pnml").nets[0].net
    start = time.process_time()
    pages = check_pages(net, Budget())
    middle = time.process_time()
    flat = check_markings(net, Budget(FLAT_SECONDS))
    by_pages, as_flat = middle - start, time.process_time() - middle
    if pages is None or flat.states not in (None, pages.states):
        sys.exit("The check page by page does not give the flat net's count.")
    checks = pages.page_checks
    return (
        f"{len(net.places)} places, {pages.states:,} states, "
        f"{sum(1 + len(check.copies) for check in checks)} pages in {len(checks)} checks "
        f"of {sum(check.markings for check in checks):,} markings\n"
        f"  pages {by_pages:.2f} s, flat {as_flat:.2f} s ({as_flat / by_pages:.0f}x), "
        f"flat count {'the same' if flat.states else 'not reached'}, flat limit: {flat.limit}"
    )


def main() -> None:
    for name, text in {"2 robots": robot(), "with a jam": with_jam(robot()), "10 robots": robot(10)}.items():
        seconds, findings = command(text)
        print(f"{name}: {compared(text)}\n  whole command {seconds:.2f} s, findings: {findings}", flush=True)


if __name__ == "__main__":
    main()
