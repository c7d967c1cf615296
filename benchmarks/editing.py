"""How the editor feels on a large skillset: `python -m benchmarks.editing FILE [--only PART]`.

docs/performance.md gives the method. Exits 1 if a target is missed.
"""

import argparse
import math
import re
import sys
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import psutil

from benchmarks.editor_client import Client, editing
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.insight import CheckResults
from skillset_ls.registry import LANGUAGES

MOST_EDIT_SHARE = 0.1
MOST_MILLISECONDS = 50
MOST_GROWTH = 1.05
REQUESTS = 200

SMALL = Path(__file__).resolve().parents[1] / "examples" / "quadruped.rl"

KEYSTROKES = {
    "a space": (r" ", "  "),
    "== becomes !=": (r"=(?==)", "!"),
    "a letter in a clause's name": (r"(?<=precondition \w)(?=\w)", "x"),
    "a letter in a resource's name": (r"(?<=resource \w)(?=\w)", "x"),
    "a letter in a state, where it is used": (r"(?<=-> \w)(?=\w)", "x"),
    "a brace deleted": (r"[{}]", ""),
    "a brace added": (r" ", " {"),
    "any character deleted": (r"\S", ""),
}
"""For each kind of edit: the pattern that it looks for, and what replaces the match."""
HOVERED = (
    r"(?<=\bskill )\w|(?<=\bevent )\w|(?<=\bresource )\w|(?<=precondition )\w|(?<=invariant )\w|\bstart\b"
)
SKILL_NAME = r"(?m)^\s*skill +(\w+)"
COMPLETED = r"(?<=== )\w|(?<=-> )\w|(?<=guard )\w|\bprecondition\b"


def keystrokes(text: str) -> Iterator[bool]:
    with get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        full = median(fresh.map(_cold_seconds, [text] * 7, chunksize=1))
    print(f"Full parse and analysis: {full * 1000:.0f} ms\n")
    language, random = LANGUAGES["skillset"], Random(0)
    analysis: Analysis = language.analyse(text)
    shares: dict[str, list[float]] = defaultdict(list)
    for name, (pattern, new) in KEYSTROKES.items():
        for place in random.choices(list(re.finditer(pattern, text)), k=50):
            for version in text[: place.start()] + new + text[place.end() :], text:
                start = time.perf_counter()
                analysis = language.analyse(version, analysis)
                shares[name].append((time.perf_counter() - start) / full)
    shares["all"] = [share for own in shares.values() for share in own]
    print_head("Edit, as a share of that", "Median", "95th percentile", "Worst")
    for name, own in shares.items():
        print_row(name, *(f"{share:.3f}" for share in (median(own), _p95(own), max(own))))
    yield _p95(shares["all"]) <= MOST_EDIT_SHARE


def _cold_seconds(text: str) -> float:
    """Runs in a new process. Another text first loads the code and the grammar, which are not counted."""
    language = LANGUAGES["skillset"]
    language.analyse(SMALL.read_text(encoding="utf-8"))
    start = time.perf_counter()
    language.analyse(text)
    return time.perf_counter() - start


def first_hover(text: str) -> Iterator[bool]:
    """In processor time, each after an edit that changes the model, so that nothing is cached."""
    language, random = LANGUAGES["skillset"], Random(0)
    start = time.process_time()
    analysis: Analysis = language.analyse(text)
    full, times = time.process_time() - start, []
    for number in range(REQUESTS):
        name = random.choice(list(re.finditer(SKILL_NAME, text)))
        text = f"{text[: name.start(1)]}renamed_{number}{text[name.end(1) :]}"
        analysis = language.analyse(text, analysis)
        offset = random.choice(list(re.finditer(HOVERED, text))).start()
        start = time.process_time()
        if analysis.insight.hover(offset, CheckResults((), {})):
            times.append(time.process_time() - start)
    print_head("The first hover after an edit", "Median", "95th percentile", "Worst")
    figures = median(times), _p95(times), max(times)
    print_row("ms of processor time", *(f"{each * 1000:.1f}" for each in figures))
    print_row("as a share of the first analysis", *(f"{each / full:.3f}" for each in figures))
    yield _p95(times) * 1000 <= MOST_MILLISECONDS


def latency(text: str) -> Iterator[bool]:
    random = Random(0)
    kinds = [(feature, is_typed) for is_typed in (False, True) for feature in ("hover", "completion")]
    times: dict[tuple[str, bool], list[float]] = {kind: [] for kind in kinds}
    empty = 0
    with editing(text) as client:
        client.await_start_of_check()
        for number in range(200):
            while client.is_checking and any(len(own) < REQUESTS for own in times.values()):
                feature, is_typed = kind = random.choice(kinds)
                milliseconds = _answer_time(client, feature, is_typed, random)
                if milliseconds is None:
                    empty += 1
                    if empty > 10 * REQUESTS:
                        sys.exit("Too many answers are empty to measure anything.")
                elif client.is_checking:
                    times[kind].append(milliseconds)
                time.sleep(0.01)
            if all(len(own) >= REQUESTS for own in times.values()):
                break
            change_model(client, number)
            client.await_start_of_check()
        else:
            sys.exit("The checks of this file are too short to measure anything during them.")
    print_head("While a check runs, in ms", "Requests", "Median", "95th percentile", "Worst")
    for (feature, is_typed), own in times.items():
        name = f"{feature}, straight after a keystroke" if is_typed else feature
        print_row(name, str(len(own)), *(f"{each:.0f}" for each in (median(own), _p95(own), max(own))))
        yield _p95(own) <= MOST_MILLISECONDS
    print(f"\nEmpty answers, not counted: {empty}")


def _answer_time(client: Client, feature: str, is_typed: bool, random: Random) -> float | None:
    """None for an empty answer, whose time would flatter the result."""
    offset = random.choice(
        list(re.finditer(HOVERED if feature == "hover" else COMPLETED, client.text))
    ).start()
    start = time.perf_counter()
    if is_typed:  # A space leaves the model as it is, so the check goes on.
        client.edit(offset, offset, " ")
    answer: Any = client.ask(feature, offset + is_typed)
    milliseconds = (time.perf_counter() - start) * 1000
    is_empty = not answer or (isinstance(answer, dict) and answer.get("items") == [])
    return None if is_empty else milliseconds


def memory(text: str, edits: int) -> Iterator[bool]:
    print_head(f"MB over {edits:,} edits and saves", "Second fifth", "Last fifth", "Ratio", "Processes")
    yield from _growth(SMALL.name, SMALL.read_text(encoding="utf-8"), edits, checks_finish=True)
    yield from _growth("the large file", text, edits, checks_finish=False)


def _growth(name: str, text: str, edits: int, *, checks_finish: bool) -> Iterator[bool]:
    sizes: dict[str, list[float]] = defaultdict(list)
    ids: dict[str, set[int]] = defaultdict(set)
    with editing(text) as client:
        for number in range(edits):
            change_model(client, number)
            roles = {"server": [client.process]}
            if checks_finish:
                client.await_end_of_check()
                roles["worker"] = client.process.children(recursive=True)
            else:  # Cancelling replaces the worker, so its size would say nothing.
                client.await_start_of_check()
            client.ask("hover", client.text.index(f"renamed_{number}"))
            for role, processes in roles.items():
                with suppress(psutil.NoSuchProcess):
                    sizes[role].append(sum(process.memory_info().rss for process in processes) / 2**20)
                ids[role].update(process.pid for process in processes)
    for role, own in sizes.items():
        fifth = len(own) // 5
        early, late = median(own[fifth : 2 * fifth]), median(own[-fifth:])
        print_row(
            f"{role}, {name}", f"{early:.1f}", f"{late:.1f}", f"{late / early:.3f}", str(len(ids[role]))
        )
        yield late / early <= MOST_GROWTH


def change_model(client: Client, number: int) -> None:
    """Gives a skill a name that it never had, so that no earlier verdict fits, and saves."""
    names = list(re.finditer(SKILL_NAME, client.text))
    client.edit(*names[number % len(names)].span(1), f"renamed_{number}")
    client.save()


def _p95(values: Sequence[float]) -> float:
    return sorted(values)[math.ceil(len(values) * 0.95) - 1]


def print_head(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description="Measures edits, hover, completion and memory.")
    parser.add_argument(
        "file", type=Path, help="a large skillset in ASCII, with a keyword on each declaration"
    )
    parser.add_argument("--only", choices=["keystrokes", "hover", "latency", "memory"])
    parser.add_argument("--edits", type=int, default=1000, help="for memory (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.edits < 5:
        parser.error("--edits must be at least 5")
    text = arguments.file.read_text(encoding="ascii")
    parts = {
        "keystrokes": keystrokes(text),
        "hover": first_hover(text),
        "latency": latency(text),
        "memory": memory(text, arguments.edits),
    }
    missed = False
    for name in [arguments.only] if arguments.only else parts:
        is_met = all([*parts[name]])
        missed |= not is_met
        load = f"load {psutil.getloadavg()[0]:.1f} on {psutil.cpu_count()} cores"
        print(f"\n{name}: target {'met' if is_met else 'MISSED'} ({load})\n")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
