"""The check of a net against the better of its two searches alone: `python -m benchmarks.searches [FILE...]`.

The nets are random ones with counters and priorities, and any files given. A skillset is checked as the net
that it exports. All times are processor time, and the three checks of a net must agree.
"""

import argparse
import math
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from unittest.mock import patch

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.markings.check import check_markings
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition

TARGET = 3
START_UP_SECONDS = 0.3
MOST_SECONDS = 3


class ProcessorBudget(Budget):
    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self._end = time.process_time() + seconds

    def spend(self) -> None:
        if time.process_time() > self._end:
            raise LimitReached("the time limit")


def random_net(seed: int) -> PetriNet:
    """Processes that go round, and on their way move tokens between counters. No firing adds to their sum."""
    rng = random.Random(seed)
    counters = [Place(f"c{i}", rng.choice([0, 0, 3, 20, 200])) for i in range(rng.randint(2, 7))]
    places, transitions = list(counters), []
    for process in range(rng.randint(1, 9)):
        stages = [Place(f"p{process}_{i}", int(i == 0)) for i in range(rng.randint(2, 5))]
        places += stages
        for stage, after in zip(stages, stages[1:] + stages[:1], strict=True):
            here, there = Arc(stage.name), Arc(after.name)
            transitions.append(Transition(f"leave_{stage.name}", (here,), (there,)))
            if rng.random() < 0.4:
                weight = rng.choice([1, 1, 2, 7])
                source, target = (Arc(counter.name, weight) for counter in rng.sample(counters, 2))
                outputs = (rng.choice([here, there]), target)
                transitions.append(Transition(f"work_{stage.name}", (here, source), outputs))
    names = {transition.name for transition in transitions}
    urgent = [place.name for place in places if f"work_{place.name}" in names and rng.random() < 0.6]
    priorities = tuple(Priority((f"work_{name}",), (f"leave_{name}",)) for name in urgent)
    return PetriNet(f"random {seed}", tuple(places), tuple(transitions), priorities)


def buffer(capacity: int) -> PetriNet:
    text = f"pl free ({capacity})\ntr fill free -> held\ntr drain held -> free"
    return read_document(text, "tina").nets[0].net


def nets(files: list[Path], count: int) -> Iterator[PetriNet]:
    for file in files:
        export = [sys.executable, "-m", "skillset_ls", "export", "--to", "net", str(file)]
        text = subprocess.check_output(export, text=True) if file.suffix == ".rl" else file.read_text()
        yield read_document(text, "pnml" if file.suffix == ".pnml" else "tina").nets[0].net
    yield from map(random_net, range(count))


def timed(
    net: PetriNet, seconds: float, setting: AbstractContextManager[object]
) -> tuple[float, NetVerdicts]:
    """The time is infinite if the check met a limit."""
    started = time.process_time()
    with setting:
        verdicts = check_markings(net, ProcessorBudget(seconds))
    return math.inf if verdicts.limit else time.process_time() - started, verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--random", type=int, default=30, metavar="COUNT")
    arguments = parser.parse_args()
    ratios, missed = [], 0
    print(f"{'Net':16}{'Markings':>10}{'List':>8}{'Diagrams':>9}{'Both':>8}{'Ratio':>7}")
    for net in nets(arguments.files, arguments.random):
        both, verdicts = timed(net, TARGET * MOST_SECONDS + START_UP_SECONDS, nullcontext())
        # A search that takes much longer than both together is not the better one.
        most = min(1.5 * both + 0.05, MOST_SECONDS)
        listed = timed(net, most, patch("skillset_ls.engine.markings.race._HEAD_START", math.inf))
        diagrams = timed(net, most, patch("skillset_ls.engine.explicit.listing._MEMORY_SHARE", 0))
        whole = (each for seconds, each in ((both, verdicts), listed, diagrams) if seconds < math.inf)
        if len({(v.states, v.one_safe, v.deadlock, v.dead_transitions, v.live) for v in whole}) > 1:
            sys.exit(f"The searches disagree on {net.name}.")
        better = min(listed[0], diagrams[0])
        missed += both > TARGET * better + START_UP_SECONDS
        ratio = both / better if better < math.inf else math.nan
        if START_UP_SECONDS / TARGET < better < math.inf:
            ratios.append(ratio)
        row = f"{verdicts.states or math.nan:10.2g}{listed[0]:8.2f}{diagrams[0]:9.2f}{both:8.2f}{ratio:7.1f}"
        print(f"{net.name:16.16}{row}", flush=True)
    if ratios:
        print(f"Above 0.1 s: median {statistics.median(ratios):.1f}, worst {max(ratios):.1f}")
    # The first check pays for the imports.
    _, small, huge = (timed(buffer(10**power), MOST_SECONDS, nullcontext())[0] for power in (4, 4, 9))
    print(f"A buffer of 10^9 tokens: {huge:.2f} s, {huge / small:.1f} times one of 10^4")
    print(f"{missed} over {TARGET} times the better search plus {START_UP_SECONDS} s")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
