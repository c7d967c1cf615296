"""PNML, as a place/transition net of ISO/IEC 15909-2.

That net type has no priorities, final markings or ends, so they go in the net's `toolspecific` element.
A net with tests, inhibitors or intervals has Tina's net type and labels.
"""

import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import count

from skillset_ls.petri.net import ANY_TIME, Interval, PetriNet, Place, Transition
from skillset_ls.petri.writers.directives import directives
from skillset_ls.petri.writers.pages import Page, page_tree

_PLAIN_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HYPHENS = re.compile(r"-(?=-)")
_STANDARD = "http://www.pnml.org/version-2009/grammar/ptnet"
_TINA = "http://www.laas.fr/tina/tpn"


def write_pnml(net: PetriNet, *, for_prom: bool = False) -> str:
    """ProM and PM4Py read final markings from an element that the standard does not allow."""
    writer = _Writer(net)
    is_standard = not any(
        t.tests or t.inhibitors or t.stopwatch_arcs or t.interval != ANY_TIME for t in net.transitions
    )
    body = [_label("name", net.name), *writer.comments(), *writer.page(page_tree(net))]
    if for_prom:
        body += writer.prom_finals() + writer.extras(final for final in net.final_markings if not final)
    else:
        body += writer.extras(net.final_markings)
    lines = _within(
        'pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"',
        _within(f'net id="net-0" type="{_STANDARD if is_standard else _TINA}"', body),
    )
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""])


def pages_warning(net: PetriNet) -> str | None:
    """What a user should know before giving the net's PNML to another tool."""
    if not (net.has_pages or any(place.page for place in net.places)):
        return None
    return (
        "The net has nested pages. Tina, PM4Py and SNAKES load only a part of such a file, and do not say so."
    )


class _Writer:
    def __init__(self, net: PetriNet) -> None:
        self._net = net
        nodes = [place.name for place in net.places] + [transition.name for transition in net.transitions]
        # Many tools show ids, so a name is its own id where it can be. Only made-up ids have a hyphen.
        self._ids = {name: name if _PLAIN_ID.fullmatch(name) else f"node-{n}" for n, name in enumerate(nodes)}
        self._pages, self._arcs, self._references = count(), count(), count()

    def page(self, page: Page, title: str | None = None) -> list[str]:
        opening = f'page id="page-{next(self._pages)}"'
        lines = [] if title is None else [_label("name", title)]
        for name, tokens, _ in page.places:
            marking = _label("initialMarking", str(tokens)) if tokens else ""
            lines.append(f'<place id="{self._ids[name]}">{_label("name", name)}{marking}</place>')
        # An arc may not leave its page.
        local = {place.name: self._ids[place.name] for place in page.places}
        for t in page.transitions:
            for name, _ in t.arcs:
                if name not in local:
                    local[name] = f"reference-{next(self._references)}"
                    lines.append(f'<referencePlace id="{local[name]}" ref="{self._ids[name]}"/>')
        lines += (
            f'<transition id="{self._ids[t.name]}">{_label("name", t.name)}{_delay(t.interval)}</transition>'
            for t in page.transitions
        )
        for transition in page.transitions:
            lines += self._arcs_of(transition, local)
        for name, inner in page.pages.items():
            lines += self.page(inner, name)
        return _within(opening, lines)

    def comments(self) -> list[str]:
        lines = (_NOT_XML.sub("\ufffd", line) for line in directives(self._net, self._ids.__getitem__))
        # No XML comment can hold two hyphens in a row.
        return [f"<!-- {_HYPHENS.sub('- ', line)} -->" for line in lines]

    def prom_finals(self) -> list[str]:
        """To ProM, a final marking with no token means that there is none."""
        lines = self._markings("marking", filter(None, self._net.final_markings))
        return _within("finalmarkings", lines) if lines else []

    def extras(self, final_markings: Iterable[Iterable[Place]]) -> list[str]:
        lines = []
        for priority in self._net.priorities:
            higher, lower = (" ".join(self._ids[name] for name in side) for side in priority)
            lines += _within("priority", [f"<higher>{higher}</higher>", f"<lower>{lower}</lower>"])
        lines += self._markings("final", final_markings) + self._markings("end", self._net.ends)
        return _within('toolspecific tool="skillset-ls" version="1"', lines) if lines else []

    def _markings(self, tag: str, markings: Iterable[Iterable[Place]]) -> list[str]:
        lines = []
        for marking in markings:
            entries = (f'<place idref="{self._ids[p.name]}"><text>{p.tokens}</text></place>' for p in marking)
            lines += _within(tag, entries)
        return lines

    def _arcs_of(self, transition: Transition, places: dict[str, str]) -> Iterator[str]:
        own = self._ids[transition.name]
        yield from (self._arc(places[place], own, weight) for place, weight in transition.inputs)
        yield from (self._arc(own, places[place], weight) for place, weight in transition.outputs)
        for kind, arcs in (
            ("test", transition.tests),
            ("inhibitor", transition.inhibitors),
            ("stopwatch", transition.stopwatches),
            ("stopwatch-inhibitor", transition.stopwatch_inhibitors),
        ):
            yield from (self._arc(places[p], own, weight, f'<type value="{kind}"/>') for p, weight in arcs)

    def _arc(self, source: str, target: str, weight: int, labels: str = "") -> str:
        opening = f'<arc id="arc-{next(self._arcs)}" source="{source}" target="{target}"'
        labels += "" if weight == 1 else _label("inscription", str(weight))
        return f"{opening}>{labels}</arc>" if labels else f"{opening}/>"


def _within(opening: str, lines: Iterable[str]) -> list[str]:
    return [f"<{opening}>", *(f"  {line}" for line in lines), f"</{opening.partition(' ')[0]}>"]


def _delay(interval: Interval) -> str:
    if interval == ANY_TIME:
        return ""
    low, high, excludes_low, excludes_high = interval
    ends = ("open" if excluded else "closed" for excluded in (excludes_low, excludes_high or high is None))
    closure = "-".join(dict.fromkeys(ends))
    bounds = f"<cn>{low}</cn>" + ("<ci>infty</ci>" if high is None else f"<cn>{high}</cn>")
    opening = f'interval xmlns="http://www.w3.org/1998/Math/MathML" closure="{closure}"'
    return f"<delay><{opening}>{bounds}</interval></delay>"


def _label(tag: str, text: str) -> str:
    content = escape(_NOT_XML.sub("\ufffd", text), quote=False).replace("\r", "&#13;")
    return f"<{tag}><text>{content}</text></{tag}>"
