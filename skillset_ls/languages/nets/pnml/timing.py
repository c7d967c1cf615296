"""The `delay` of a transition, as Tina writes it: a MathML interval."""

from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.petri.net import Interval
from skillset_ls.text.spans import Span

_CLOSURES = {
    "closed": (False, False),
    "open": (True, True),
    "closed-open": (False, True),
    "open-closed": (True, False),
}


def bound_spans(delay: Element) -> list[Span]:
    """The text of each bound."""
    interval = delay.find("interval")
    bounds = interval.children if interval else []
    return [Span(bound.opening.end, bound.closing) for bound in bounds if bound.text]


def interval_of(delay: Element, problems: Problems) -> Interval | None:
    interval = delay.find("interval")
    if not interval:
        problems.refuse("Delays that are no MathML interval", delay.opening)
        return None
    excluded = _CLOSURES.get(interval.get("closure") or "closed")
    if not excluded or len(interval.children) != 2:
        message = "An interval needs two bounds, and the closure closed, open, closed-open or open-closed."
        problems.malformed(message, interval.opening)
        return None
    earlier = problems.count

    def bound(element: Element) -> int:
        if element.tag != "cn" or element.children:
            problems.refuse("Bounds that are no plain number", element.extent)
            return 0
        return problems.number(element.text.strip(), element.extent, "A bound")

    low, high = interval.children
    is_endless = high.tag == "infinity" or (high.tag == "ci" and high.text.strip() == "infty")
    read = Interval(bound(low), None if is_endless else bound(high), *excluded)
    return read if problems.count == earlier else None
