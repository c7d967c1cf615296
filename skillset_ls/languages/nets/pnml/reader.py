"""Flattens the pages and reference nodes of each `net` element into one net."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, UNKNOWN_NAME
from skillset_ls.language.petri_net.located import Site
from skillset_ls.languages.nets.directives import apply_directives, directives_in
from skillset_ls.languages.nets.draft import ArcKind, Comment, Directive, Draft, Node
from skillset_ls.languages.nets.ends import add_plan_ends
from skillset_ls.languages.nets.pnml import graphics, pipe, plans, prom, tapaal, woped
from skillset_ls.languages.nets.pnml.timing import bound_spans, interval_of
from skillset_ls.languages.nets.pnml.vocabulary import (
    COLOURED,
    COLOURED_TYPE,
    UNFOLD,
    check_vocabulary,
    tool_specific,
)
from skillset_ls.languages.nets.pnml.xml import Element, parse_xml
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.petri.net import PagePath
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_NODES = ("place", "transition")
_REFERENCES = ("referencePlace", "referenceTransition")
_KINDS: dict[str, ArcKind] = {
    "": "in",
    "normal": "in",
    "regular": "in",
    "timed": "in",
    "biflow": "in",
    "test": "test",
    "read": "test",
    "inhibitor": "inhibitor",
    "inhibition": "inhibitor",
    "tapninhibitor": "inhibitor",
    "stopwatch": "stopwatch",
    "stopwatch-inhibitor": "stopwatch-inhibitor",
}


def read_pnml(text: str, problems: Problems, comments: list[Comment]) -> Iterator[Draft]:
    root, found = parse_xml(text, problems)
    comments += found
    if root is None or not (prom.unwrap_modules(root, problems) and tapaal.check_no_sharing(root, problems)):
        return
    nets = [root] if root.tag == "net" else list(root.all("net")) if root.tag == "pnml" else []
    if not nets:
        cause = "it has no <net>" if root.tag == "pnml" else f"it starts with <{root.tag}>, not <pnml>"
        problems.malformed(f"The file holds no Petri net: {cause}.", root.opening)
        return
    # A comment belongs to the net that it lies in or before, and one after all nets to the last.
    closings, directives = [net.closing for net in nets[:-1]], [list[Directive]() for _ in nets]
    for directive in directives_in(comments, problems):
        directives[bisect_left(closings, directive.span.start)].append(directive)
    is_from_jarp = plans.names_jarp(comments)
    for net, own in zip(nets, directives, strict=True):
        yield _Reader(net, problems).read(own, is_from_jarp)


def _title(element: Element) -> str:
    return " ".join((element.label("name") or element.get("name")).split()) or element.get("id")


def _arc_type(arc: Element) -> str:
    """A tool may leave `normal` in one spot and the real type in another. Two real ones are no known type."""
    words = (arc.label("type"), arc.label("arctype"), arc.get("type"), arc.get("arctype"))
    return " and ".join(sorted({word.lower() for word in words} - {"", "normal"}))


def _site(element: Element, label: str) -> Site:
    return Site(element.span_of("id"), element.extent, label)


class _Reader:
    def __init__(self, net: Element, problems: Problems) -> None:
        self._net = net
        self._problems = problems
        title = _title(net)
        # WoPeD gives every net this id.
        self._draft = Draft(
            problems, _site(net, "net" if title in ("", "noID") else title), earlier_errors=problems.count
        )
        self._counts = pipe.CountReader(problems)
        self._declared: dict[str, Element] = {}
        self._nodes: dict[str, Node | None] = {}
        """The node for each id, references included. It is None where an error was reported for that id."""
        self._elements: dict[Node, Element] = {}
        self._arcs: list[Element] = []
        self._finals: list[Element] = []
        self._ports: list[Element] = []
        self._is_yasper = "yasper" in net.get("type").lower() or bool(tool_specific(net, "Yasper"))

    def read(self, directives: Iterable[Directive], is_from_jarp: bool) -> Draft:
        net, draft = self._net, self._draft
        if COLOURED_TYPE.search(net.get("type")):
            self._problems.refuse(COLOURED, net.span_of("type"), UNFOLD)
            return draft
        self._gather(net, ())
        for key, element in self._declared.items():
            if element.tag in _REFERENCES:
                self._follow(key)
        for port in self._ports:
            self._resolve(port.get("id"), port.span_of("id"), "The subprocess")
        for arc in self._arcs:
            self._arc(arc)
        self._final_markings()
        self._place_nodes()
        pipe.apply_capacities(draft, self._elements)
        pipe.apply_priorities(draft, self._elements, net)
        prom.apply_priorities(draft, self._elements)
        for part in tool_specific(net, "skillset-ls"):
            self._own_addition(part)
        # An export spells out the ends of a plan, since it may have had to rename their places.
        if not draft.ends and (is_from_jarp or plans.is_plan(draft, self._elements.values())):
            add_plan_ends(draft)
        apply_directives(draft, directives)
        return draft

    def _own_addition(self, part: Element) -> None:
        draft = self._draft
        if part.tag == "priority":
            draft.priorities.append((self._side(part, "higher"), self._side(part, "lower"), part.opening))
        elif part.tag == "final":
            draft.final_markings.append(self._marking(part))
        elif part.tag == "emptyFinalMarking":
            draft.final_markings.append({})
        elif part.tag == "end" and part.find("place"):
            draft.ends.append(self._marking(part))
        else:
            self._problems.refuse(f"<{part.tag}> elements of skillset-ls", part.opening)

    def _place_nodes(self) -> None:
        is_pipe = any(arc.find("arcpath") for arc in self._arcs)
        is_woped = bool(tool_specific(self._net, "WoPeD"))
        for node, element in self._elements.items():
            node.position = graphics.centre(element, is_pipe=is_pipe, is_woped=is_woped)

    def _gather(self, container: Element, path: PagePath, ports: Collection[str] = ()) -> None:
        check_vocabulary(container, self._problems)
        subprocesses = woped.subprocesses(container, self._problems)
        replaced = {key for key, subprocess in subprocesses.items() if subprocess.body}
        for child in container.children:
            if child.tag == "place" and child.get("id") in ports:
                self._ports.append(child)
            elif child.tag in _NODES or child.tag in _REFERENCES:
                if not (child.tag == "transition" and child.get("id") in replaced):
                    self._declare(child, path)
            elif child.tag == "arc" and replaced.isdisjoint((child.get("source"), child.get("target"))):
                self._arcs.append(child)
            elif child.tag == "finalmarkings":
                self._finals += child.all("marking")
            elif child.tag == "net":
                self._problems.refuse("Nets inside a page that refines no transition", child.opening)
        self._gather_pages(container, path, subprocesses)

    def _gather_pages(
        self, container: Element, path: PagePath, subprocesses: dict[str, woped.Subprocess]
    ) -> None:
        pages = list(container.all("page"))
        if container is self._net and len(pages) == 1 and not self._draft.nodes and not subprocesses:
            self._gather(pages[0], path)
            return
        titles = [
            _title(subprocess.transition if (subprocess := subprocesses.get(page.get("id"))) else page)
            for page in pages
        ]
        uses = Counter(titles)
        for page, title in zip(pages, titles, strict=True):
            subprocess = subprocesses.get(page.get("id"))
            body, ports = (subprocess.body, subprocess.ports) if subprocess else (page, frozenset())
            if body:
                name = (title if uses[title] == 1 else page.get("id")) or "page"
                if (*path, name) in self._draft.pages:
                    name = f"{name}_{len(self._draft.pages) + 1}"
                inner = (*path, name)
                self._draft.pages[inner] = _site(page, title or name)
                self._gather(body, inner, ports)

    def _declare(self, element: Element, path: PagePath) -> None:
        check_vocabulary(element, self._problems)
        key, span = element.get("id"), element.span_of("id")
        if not key:
            self._problems.malformed(f"This <{element.tag}> has no id.", element.opening)
            return
        if first := self._declared.get(key):
            related = Related("It is first used here.", first.span_of("id"))
            self._problems.error(DUPLICATE_NAME, f"The id {quote(key)} is used twice.", span, related)
            return
        self._declared[key] = element
        if element.tag in _REFERENCES:
            return
        node = Node(key, _title(element), element.tag == "place", span, element.extent, path)
        self._nodes[key], self._elements[node] = node, element
        self._draft.nodes.append(node)
        node.tokens = self._tokens(element)
        tapaal.check_invariant(element, self._problems)
        for delay in element.all("delay"):
            if interval := interval_of(delay, self._problems):
                self._draft.restrict(node, interval, delay.opening, bound_spans(delay))

    def _tokens(self, place: Element) -> int:
        what, label = "The number of tokens", place.find("initialMarking")
        stated = tapaal.attribute_count(place, "initialMarking", what, self._problems)
        tokens = self._counts.of(label, what, stated or 0)
        if stated not in (None, tokens):
            self._problems.malformed("The place has two different initial markings.", place.opening)
        return tokens

    def _weight(self, arc: Element) -> int:
        stated, label = tapaal.attribute_weight(arc, self._problems), arc.find("inscription")
        if label and tapaal.has_ages(label.value, arc, self._problems):
            label = None
        weight = self._counts.of(label, "A weight", 1 if stated is None else stated)
        if stated not in (None, weight):
            self._problems.malformed("The arc has two different weights.", arc.opening)
        return weight

    def _follow(self, key: str) -> None:
        chain: dict[str, Element] = {}
        while key not in self._nodes and key not in chain and key in self._declared:
            chain[key] = self._declared[key]
            key = chain[key].get("ref")
        if not chain:
            return
        last = next(reversed(chain.values())).span_of("ref")
        node = self._nodes.get(key)
        if key in chain:
            self._problems.malformed("These references lead in a circle, and never to a node.", last)
        elif key not in self._nodes:
            self._resolve(key, last, "The reference")
        for name, element in chain.items():
            self._nodes[name] = node
            if node:
                node.mentions += element.span_of("id"), element.span_of("ref")
                if node.is_place != (element.tag == "referencePlace"):
                    message = f"This <{element.tag}> leads to a {self._elements[node].tag}."
                    self._problems.malformed(message, element.span_of("ref"))

    def _resolve(self, key: str, span: Span, user: str) -> Node | None:
        if key not in self._nodes:
            message = f"{user} names {quote(key)}, but no place or transition has that id."
            self._problems.error(UNKNOWN_NAME, message, span)
        if node := self._nodes.get(key):
            node.mentions.append(span)
        return node

    def _arc(self, arc: Element) -> None:
        check_vocabulary(arc, self._problems)
        span = arc.opening
        if not (arc.get("source") and arc.get("target")):
            self._problems.malformed("An arc needs a source and a target.", span)
            return
        source = self._resolve(arc.get("source"), arc.span_of("source"), "The arc's source")
        target = self._resolve(arc.get("target"), arc.span_of("target"), "The arc's target")
        word, weight = _arc_type(arc), self._weight(arc)
        bends = graphics.bends(arc)
        # Yasper draws an inhibitor arc from the transition to the place.
        if word == "inhibitor" and self._is_yasper and target and target.is_place:
            source, target, bends = target, source, bends[::-1]
        if source and target and bends:
            self._draft.bends[source, target] = bends
        if arc.label("tagged").lower() == "true":
            self._problems.refuse("Tagged arcs", span)
        if word not in _KINDS:
            self._problems.refuse(
                "Reset arcs" if "reset" in word else f"Arcs of the type {quote(word)}", span
            )
        elif not source or not target:
            return
        elif source.is_place == target.is_place:
            both = f"two {self._elements[source].tag}s, {quote(source.label)} and {quote(target.label)}"
            self._problems.malformed(f"The arc joins {both}. It must join a place and a transition.", span)
        elif word == "biflow":
            place, transition = (source, target) if source.is_place else (target, source)
            self._draft.connect(place, transition, "in", weight, span)
            self._draft.connect(place, transition, "out", weight, span)
        elif source.is_place:
            self._draft.connect(source, target, _KINDS[word], weight, span)
        elif _KINDS[word] == "in":
            self._draft.connect(target, source, "out", weight, span)
        else:
            self._problems.malformed("A test or inhibitor arc must lead from a place to a transition.", span)

    def _final_markings(self) -> None:
        what = "The number of tokens"
        markings = [{p: self._counts.of(e.find("finalMarking"), what, 0) for p, e in self._elements.items()}]
        markings += map(self._marking, self._finals)
        # ProM writes a marking with no token where the user has declared none.
        self._draft.final_markings = [marking for marking in markings if any(marking.values())]

    def _marking(self, element: Element) -> dict[Node, int]:
        marking = {}
        for entry in element.all("place"):
            node = self._resolve(entry.get("idref"), entry.span_of("idref"), "The final marking")
            if node and node.is_place:
                marking[node] = self._counts.of(entry, "The number of tokens", 1)
            elif node:
                self._problems.malformed(f"{quote(node.label)} is no place.", entry.span_of("idref"))
        return marking

    def _side(self, rule: Element, tag: str) -> list[Node]:
        side = []
        for names in rule.all(tag):
            span = names.opening
            for key in names.text.split():
                node = self._nodes.get(key)
                if node and not node.is_place:
                    side.append(node)
                else:
                    message = f"The priority names {quote(key)}, but no transition has that id."
                    self._problems.error(UNKNOWN_NAME, message, span)
        return side
