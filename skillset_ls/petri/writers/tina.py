"""Tina's `.net` format.

A comment names the step above each run of its variants. The format has no pages and no final markings, so
they are the comments `@page`, `@final` and `@end`, which other tools pass over.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby

from skillset_ls.petri.net import ANY_TIME, Arc, Interval, PetriNet
from skillset_ls.petri.writers.directives import directives

_BARE = re.compile(r"[A-Za-z0-9_']+")
_LINE_END = re.compile(r"[\r\n]")
_KEYWORDS = frozenset({"net", "tr", "pl", "pr", "lb", "nt"})


def write_tina(net: PetriNet) -> str:
    name = cache(_name)
    current: tuple[str, ...] = ()

    def arcs(side: Iterable[Arc], sign: str = "*") -> list[str]:
        return [name(p) if (sign, weight) == ("*", 1) else f"{name(p)}{sign}{weight}" for p, weight in side]

    def turn_to(page: tuple[str, ...]) -> Iterator[str]:
        nonlocal current
        if page != current:
            current = page
            yield _comment("@page", *map(name, page))

    lines = [f"net {name(net.name)}", *map(_comment, directives(net, name)), ""]
    for place, tokens, page in net.places:
        lines += [*turn_to(page), f"pl {name(place)} ({tokens})" if tokens else f"pl {name(place)}"]
    for step, transitions in groupby(net.transitions, key=lambda transition: transition.step):
        lines += ["", _comment("step", *step.split())] if step else [""]
        for t in transitions:
            timing = [] if t.interval == ANY_TIME else [interval_text(t.interval)]
            needs = [*arcs(t.inputs), *arcs(t.tests, "?"), *arcs(t.inhibitors, "?-")]
            needs += [*arcs(t.stopwatches, "!"), *arcs(t.stopwatch_inhibitors, "!-")]
            lines += [
                *turn_to(t.page),
                " ".join(["tr", name(t.name), *timing, *needs, "->", *arcs(t.outputs)]),
            ]
    for step in net.impossible_steps:
        lines += [
            "",
            _comment("step", *step.split(), "has no transition: no combination of states allows it"),
        ]
    for higher, lower in net.priorities:
        lines += ["", " ".join(["pr", *map(name, higher), ">", *map(name, lower)])]
    for marking in net.final_markings:
        lines += ["", _comment("@final", *arcs(Arc(place.name, place.tokens) for place in marking))]
    for end in net.ends:
        lines += ["", _comment("@end", *arcs(Arc(place.name, place.tokens) for place in end))]
    return "\n".join(lines) + "\n"


def interval_text(interval: Interval) -> str:
    low, high, excludes_low, excludes_high = interval
    end = "w[" if high is None else f"{high}{'[' if excludes_high else ']'}"
    return f"{']' if excludes_low else '['}{low},{end}"


def _name(text: str) -> str:
    if _BARE.fullmatch(text) and text not in _KEYWORDS:
        return text
    return "{" + re.sub(r"[{}\\]", r"\\\g<0>", text) + "}"


def _comment(*words: str) -> str:
    return _LINE_END.sub(" ", " ".join(["#", *words]))
