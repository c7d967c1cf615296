"""Tina's `.net` format. A comment names the step above each run of its variants."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import groupby

from skillset_ls.petri.net import Arc, PetriNet

_BARE = re.compile(r"[A-Za-z0-9_']+")
_KEYWORDS = frozenset({"net", "tr", "pl", "pr", "lb", "nt"})


def write_tina(net: PetriNet) -> str:
    name = cache(_name)

    def arcs(side: Iterable[Arc]) -> list[str]:
        return [name(place) if weight == 1 else f"{name(place)}*{weight}" for place, weight in side]

    lines = [f"net {name(net.name)}", ""]
    lines += [
        f"pl {name(place)} ({tokens})" if tokens else f"pl {name(place)}" for place, tokens in net.places
    ]
    for step, transitions in groupby(net.transitions, key=lambda transition: transition.step):
        lines += ["", _comment(f"step {step}")] if step else [""]
        lines += [
            " ".join(["tr", name(t.name), *arcs(t.inputs), "->", *arcs(t.outputs)]) for t in transitions
        ]
    for step in net.impossible_steps:
        lines += ["", _comment(f"step {step} has no transition: no combination of states allows it")]
    for higher, lower in net.priorities:
        lines += ["", " ".join(["pr", *map(name, higher), ">", *map(name, lower)])]
    return "\n".join(lines) + "\n"


def _name(text: str) -> str:
    if _BARE.fullmatch(text) and text not in _KEYWORDS:
        return text
    return "{" + re.sub(r"[{}\\]", r"\\\g<0>", text) + "}"


def _comment(text: str) -> str:
    return f"# {' '.join(text.split())}"
