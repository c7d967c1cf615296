"""WoPeD's subprocesses."""

from typing import NamedTuple

from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems


class Subprocess(NamedTuple):
    """A page that takes the place of the transition with its id."""

    transition: Element
    body: Element | None
    """The body is None if the subprocess has not been drawn, which leaves the transition as it is."""
    ports: frozenset[str] = frozenset()
    """The ids of the places before and after it, which the body repeats."""


def subprocesses(container: Element, problems: Problems) -> dict[str, Subprocess]:
    bodies = {page.get("id"): body for page in container.all("page") if (body := page.find("net"))}
    if not bodies:
        return {}
    arcs: dict[tuple[str, str], list[Element]] = {}
    for arc in container.all("arc"):
        for end in ("source", "target"):
            arcs.setdefault((end, arc.get(end)), []).append(arc)
    found = {}
    for transition in container.all("transition"):
        key = transition.get("id")
        if not (body := bodies.get(key)):
            continue
        if not body.find("transition"):
            found[key] = Subprocess(transition, None)
            continue
        before, after = arcs.get(("target", key), []), arcs.get(("source", key), [])
        ports = frozenset([*(arc.get("source") for arc in before), *(arc.get("target") for arc in after)])
        is_plain = all(map(_is_plain, before + after))
        inside = {place.get("id") for place in body.all("place")}
        if not (len(before) == len(after) == 1 and is_plain and ports <= inside):
            feature = "Subprocesses without exactly one input and one output place, each of weight 1,"
            problems.refuse(feature, transition.span_of("id"))
        found[key] = Subprocess(transition, body, ports)
    return found


def _is_plain(arc: Element) -> bool:
    weights = {arc.label("inscription"), arc.get("inscription"), arc.get("weight")}
    kinds = {arc.label("type"), arc.label("arctype"), arc.get("type"), arc.get("arctype")}
    return weights <= {"", "1"} and kinds <= {"", "normal"}
