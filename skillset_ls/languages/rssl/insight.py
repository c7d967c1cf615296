"""What an editor shows of a system: its names, hovers and lenses."""

import re
from collections.abc import Iterator, Sequence

from skillset_ls.diagnostics.report import names_in
from skillset_ls.language.insight import Block, CheckResults, Hover, InlineCode, LensTarget, Line, code_list
from skillset_ls.language.navigation import Kind, Navigation, Occurrence, RenameRefused, Role, Symbol
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.petri_net.insight import NetInsight
from skillset_ls.languages.rssl.model import Behaviour, Buffer, Element, Mode, Port, Stage, Subsystem, System
from skillset_ls.languages.rssl.resolve import Resolution
from skillset_ls.languages.rssl.syntax import GRAMMAR
from skillset_ls.text.english import counted
from skillset_ls.text.spans import Span

_KINDS = {Subsystem: Kind.RESOURCE, Behaviour: Kind.TASK, Buffer: Kind.DATA, Stage: Kind.STATE}
_NOUNS = {"robotic system": Kind.MODEL, "robot": Kind.MODEL, "agent": Kind.MODEL, "transition": Kind.EVENT}
_ENDINGS = {True: "It runs for one round.", False: "It never ends.", None: "It may end after any round."}


class RsslNavigation(Navigation):
    def __init__(self, text: str, resolution: Resolution, comments: Sequence[Span], has_errors: bool) -> None:
        super().__init__(text, comments, has_errors=has_errors)
        self.keywords = GRAMMAR.keywords | {"CODE", "END_CODE"}
        self._resolution = resolution

    def occurrences(self) -> Iterator[Occurrence]:
        scopes = self._resolution.scopes
        for span, each in (*((each.span, each) for each in scopes), *self._resolution.uses.items()):
            # A function can name a buffer of any kind, so a new name must be free among them all.
            namespace = (scopes[each][0], Buffer) if isinstance(each, Buffer) else scopes[each]
            yield Occurrence(
                span, each, _kind(each), Role.DECLARATION if span == each.span else Role.READ, namespace
            )

    def declarations(self) -> Iterator[Symbol]:
        return (Symbol(e.name, _kind(e), e.noun, e.span, e.extent) for e in self._resolution.scopes)

    def keyword_spans(self) -> Iterator[Span]:
        return (t.span for t in self._resolution.tree.tokens() if t.text and t.kind in GRAMMAR.keywords)

    def spans_to_rename(self, offset: int, new_name: str) -> Sequence[Span]:
        if not re.match("[a-z]", new_name):
            raise RenameRefused("A name starts with a lower-case letter.")
        return super().spans_to_rename(offset, new_name)


class RsslInsight(NetInsight):
    def __init__(self, analysis: PetriNetAnalysis, system: System) -> None:
        super().__init__(analysis)
        self._system = system

    def lens_targets(self) -> Sequence[LensTarget]:
        members = self._system.subsystems if self._nets else ()
        return [*super().lens_targets(), *(LensTarget(e.span, e.extent, 0, str(e)) for e in members)]

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        for port in self._system.ports:
            if port.mode_span.touches(offset):
                ends = (port, port.peer) if port.sends else (port.peer, port)
                return Hover(port.mode_span, [Block(["Channel"], [_port(each) for each in ends])])
        found = self._analysis.navigation.occurrence_at(offset)
        if not (found and isinstance(element := found.key, Element)):
            return None
        title = str(element) if isinstance(element, Subsystem) else element.name
        blocks = [Block([f"{element.noun.capitalize()} ", InlineCode(title)], list(_details(element)))]
        stuck = report.fields.get("stuck_subsystems") if (report := results.report(0)) else None
        if stuck is None or not isinstance(element, Subsystem):
            return Hover(found.span, blocks)
        verdict = "It can get stuck on a channel." if title in names_in(stuck) else "It never gets stuck."
        return Hover(found.span, [*blocks, Block([verdict])], 0)


def _kind(element: Element) -> Kind:
    return _KINDS.get(type(element)) or _NOUNS.get(element.noun, Kind.CLAUSE)


def _port(port: Port) -> Line:
    awaited = "until it is received" if port.sends else "for a new value"
    waits = {Mode.NON_BLOCKING: "never waits", Mode.BLOCKING: f"waits {awaited}"}
    verb, preposition = (" sends ", " to ") if port.sends else (" receives ", " from ")
    who, what, partner = map(InlineCode, (port.subsystem, port.buffer.name, port.partner))
    return [
        who,
        verb,
        what,
        preposition,
        partner,
        f", and {waits.get(port.mode, f'waits {awaited} or times out')}",
    ]


def _details(element: Element) -> Iterator[Line]:
    if isinstance(element, System):
        yield [f"{counted(len(element.agents), 'agent')}, {counted(len(element.subsystems), 'subsystem')}"]
    if isinstance(element, Buffer):
        yield ["Type: ", InlineCode(element.type)]
    if isinstance(element, Subsystem) and element.behaviours:
        yield ["Behaviours: ", *code_list(each.name for each in element.behaviours)]
    if isinstance(element, Buffer | Subsystem):
        yield from map(_port, element.ports)
    if isinstance(element, Behaviour):
        yield [_ENDINGS[element.ends]]
    if isinstance(element, Stage) and element.behaviour:
        yield ["Runs ", InlineCode(element.behaviour.name), f". {_ENDINGS[element.behaviour.ends]}"]
        for switch, target in element.switches.items():
            yield [InlineCode(switch.name), " leads on to ", InlineCode(target.name)]
