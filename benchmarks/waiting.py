"""What a user waits for in the editor: `python -m benchmarks.waiting SLOW LEAKY`.

docs/performance.md gives the method. Exits 1 if a target is missed.
"""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

import psutil

from benchmarks.editing import SMALL, change_model, print_head, print_row
from benchmarks.editor_client import editing

RUNS = 5
MOST_DELAY_SECONDS = 1.0
MOST_MENU_SHARE = 0.1
MOST_UNDO_SHARE = 0.1
READING_SECONDS = 3.0
"""How long the user looks at a file before turning to the next."""


def verdict(slow: Path) -> Iterator[bool]:
    runs: dict[int, list[float]] = {0: [], 1: [], 3: []}
    for _ in range(RUNS):
        for count, own in runs.items():
            own.append(_verdict_seconds(slow, count))
    alone = median(runs[0])
    print_head(f"Opening {SMALL.name}, beside", "Verdict after", "Ratio", "Worst delay")
    for count, own in runs.items():
        delay = max(own) - alone
        print_row(f"{count} long checks", _ms(median(own)), f"{median(own) / alone:.1f}", _ms(delay))
        yield delay <= MOST_DELAY_SECONDS


def _verdict_seconds(slow: Path, count: int) -> float:
    small = SMALL.read_text(encoding="utf-8")
    with editing(small.replace("go_to", "walk_to"), "first.rl") as client:
        client.await_end_of_check()
        for number in range(count):
            client.open(f"{number}{slow.name}", slow.read_text(encoding="utf-8"))
            client.await_start_of_check()
        time.sleep(READING_SECONDS)
        client.ask("hover", 0)  # Reads the log up to now.
        if count and not client.is_checking:
            sys.exit(f"The check of {slow.name} is too short to measure anything during it.")
        return _seconds(lambda: client.open(SMALL.name, small), client.await_end_of_check)


def menu_and_undo(leaky: Path) -> Iterator[bool]:
    runs = [_menu_and_undo_seconds(leaky.read_text(encoding="ascii")) for _ in range(RUNS)]
    menu, fix, undo, check = map(median, zip(*runs, strict=True))
    print_head(f"On {leaky.name}", "Takes", "Against", "Ratio")
    print_row("the quick-fix menu", _ms(menu), f"verifying the fix, {_ms(fix)}", f"{menu / fix:.2f}")
    print_row("undo, until the finding is back", _ms(undo), f"a check, {_ms(check)}", f"{undo / check:.2f}")
    yield menu / fix <= MOST_MENU_SHARE
    yield undo / check <= MOST_UNDO_SHARE


def _menu_and_undo_seconds(text: str) -> tuple[float, float, float, float]:
    with editing(text) as client:
        client.await_end_of_check()
        offset = client.await_problem()
        menu = _seconds(lambda: client.menu(offset))
        fix = menu + _seconds(lambda: client.await_preferred_fix(offset))
        check = _seconds(lambda: change_model(client, 0), client.await_end_of_check)
        undo = _seconds(lambda: client.edit(0, len(client.text), text), lambda: client.ask("hover", offset))
        return menu, fix, undo + _seconds(client.await_problem), check


def _seconds(*steps: Callable[[], object]) -> float:
    start = time.perf_counter()
    for step in steps:
        step()
    return time.perf_counter() - start


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms"


def main() -> int:
    parser = argparse.ArgumentParser(description="Measures verdicts beside long checks, the menu and undo.")
    parser.add_argument("slow", type=Path, help="a model of any language whose check takes over 10 s")
    parser.add_argument("leaky", type=Path, help="a large skillset in ASCII, with a fault that has a fix")
    arguments = parser.parse_args()
    is_met = all([*verdict(arguments.slow), *menu_and_undo(arguments.leaky)])
    load = f"load {psutil.getloadavg()[0]:.1f} on {psutil.cpu_count()} cores"
    print(f"\nTargets {'met' if is_met else 'MISSED'} ({load})")
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
