"""PIPE's additions: token colours, capacities, and immediate transitions with priorities."""

import re
from collections.abc import Mapping

from skillset_ls.languages.nets.draft import Draft, Node
from skillset_ls.languages.nets.pnml.vocabulary import COLOURED, UNFOLD
from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.text.english import quote

_POSITIVE = re.compile(r"(?=[0.]*[1-9])(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_COLOUR = re.compile(r"[^\d\s-]")


class CountReader:
    """Reads markings and weights. PIPE writes them as `Default,1`, which is plain while it has one colour."""

    def __init__(self, problems: Problems) -> None:
        self._problems = problems
        self._colours: set[str] = set()

    def of(self, label: Element | None, what: str, default: int) -> int:
        if label is None:
            return default
        text, span = label.value, label.extent
        if label.find("structure"):
            self._problems.refuse(COLOURED, label.opening, UNFOLD)
            return default
        if not text:
            for child in label.children:
                if child.tag not in ("text", "value", "graphics", "toolspecific"):
                    self._problems.refuse(f"<{child.tag}> elements in <{label.tag}>", child.opening)
            return default
        if "#" in text:
            self._problems.refuse("Weights that depend on the marking", span)
            return default
        parts = [part.strip() for part in text.split(",")]
        if len(parts) % 2 or not _COLOUR.match(text):
            return self._problems.number(text, span, what)
        total = 0
        for colour, digits in zip(parts[::2], parts[1::2], strict=True):
            if count := self._problems.number(digits, span, what):
                total += count
                self._colours.add(colour)
                if len(self._colours) > 1:
                    self._problems.refuse(COLOURED, span, UNFOLD)
        return total


def apply_capacities(draft: Draft, elements: Mapping[Node, Element]) -> None:
    """A firing may not leave more than the capacity in a place, which an inhibitor arc says exactly."""
    limits = {}
    for place in draft.places:
        label = elements[place].find("capacity")
        if label and (capacity := CountReader(draft.problems).of(label, "A capacity", 0)):
            if not label.find("value"):
                feature = "Capacities in another form than PIPE's"
                draft.problems.refuse(feature, label.extent, "Tools differ on what they mean.")
            elif place.tokens > capacity:
                message = f"'{place.label}' starts with more tokens than its capacity of {capacity}."
                draft.problems.malformed(message, label.extent)
            else:
                limits[place] = capacity, label.extent
    for transition in draft.transitions:
        for place, weight in transition.arcs.get("out", {}).items():
            gain = weight - transition.arcs.get("in", {}).get(place, 0)
            if place in limits and gain > 0:
                capacity, span = limits[place]
                if gain > capacity:
                    draft.problems.refuse("Arcs that bring more tokens than a place's capacity", span)
                else:
                    draft.connect(place, transition, "inhibitor", capacity - gain + 1, span)


def apply_priorities(draft: Draft, elements: Mapping[Node, Element], net: Element) -> None:
    """Immediate transitions go before timed ones, whose random delays allow any order."""
    rates = {each.get("name") or each.get("id"): each.get("expression") for each in net.all("definition")}
    levels: dict[int, list[Node]] = {}
    for transition in draft.transitions:
        element = elements[transition]
        levels.setdefault(_level(element, draft.problems), []).append(transition)
        rate = element.find("rate")
        if rate and rate.value and not _POSITIVE.fullmatch(rates.get(rate.value, rate.value)):
            draft.problems.refuse("Rates that are 0 or depend on the marking", rate.extent)
    draft.rank(levels)


def _level(transition: Element, problems: Problems) -> int:
    timed, priority = transition.find("timed"), transition.find("priority")
    if timed and timed.value.lower() not in ("true", "false"):
        problems.malformed(f"<timed> must be true or false, but is {quote(timed.value)}.", timed.extent)
    elif timed and timed.value.lower() == "true":
        return -1
    if not priority:
        return 1
    if not timed and not priority.find("value"):
        feature = "Numbered priorities in another form than PIPE's"
        problems.refuse(feature, priority.extent, "Tools differ on which number goes first.")
    return CountReader(problems).of(priority, "A priority", 1)
