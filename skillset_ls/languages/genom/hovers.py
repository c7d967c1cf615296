"""What a codel locks and conflicts with, and what any other name stands for."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from skillset_ls.language.insight import Block, Hover, InlineCode, Line, code_list, truncated
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.genom.conflicts import Conflict, Site, conflicts_of, sites_of
from skillset_ls.languages.genom.model import Access, Codel, System, Task
from skillset_ls.languages.genom.resolve.symbols import Declaration
from skillset_ls.text.english import counted
from skillset_ls.text.spans import SourceFile, Span

_MAX_LINES = 25


class Hovers:
    def __init__(self, system: System, navigation: Navigation) -> None:
        self._system, self._navigation = system, navigation

    @cached_property
    def _sites(self) -> list[Site]:
        return list(sites_of(self._system.components))

    def at(self, offset: int) -> Hover | None:
        here = self._navigation.occurrence_at(offset)
        declaration = here.key if here and isinstance(here.key, Declaration) else None
        for site in self._sites:
            codel = site.codel
            head = _head(codel)
            if codel.function and not head.file and head.touches(offset):
                return Hover(here.span if here else head, list(self._codel(site)))
            # A state's other mentions lead to its codel too.
            if here and declaration and any(state.span == declaration.span for state in codel.states):
                return Hover(here.span, list(self._codel(site)))
        return (
            Hover(here.span, list(self._declaration(declaration, here.span)))
            if here and declaration
            else None
        )

    def in_included(self, file: SourceFile, offset: int) -> Hover | None:
        """Only a codel and a task have more to say than their own file knows."""
        for site in self._sites:
            codel = site.codel
            if codel.function and (head := _head(codel)).file == file and head.touches(offset):
                return Hover(head, list(self._codel(site)))
        for task in self._system.tasks:
            if task.span.file == file and task.span.touches(offset):
                return Hover(task.span, [Block(["task ", InlineCode(task.name), *self._period(task)])])
        return None

    def _codel(self, site: Site) -> Iterator[Block]:
        codel, activity = site.codel, site.activity
        states = f"<{', '.join(state.text for state in codel.states)}>" if codel.states else ""
        task = ["the task ", InlineCode(activity.task)] if activity else ["the control task"]
        title = InlineCode(f"{'async ' * bool(codel.async_span)}codel{states} {codel.function}")
        yield Block([title, " runs in ", *task, f"{self._duration(site)}."])
        yield from self._locks(site)

    def _duration(self, site: Site) -> str:
        codel, activity = site.codel, site.activity
        if (
            activity
            and codel.states
            and (duration := self._system.scenario.duration(activity, codel.states[0].text))
        ):
            shortest, longest = _time(duration.shortest), _time(duration.longest)
            if duration.shortest:
                return f", for {longest}" if shortest == longest else f", for {shortest} to {longest}"
            return f", for at most {longest}"
        wcet = codel.wcet.microseconds if codel.wcet else None
        return "" if wcet is None else f", for at most {_time(wcet)}"

    def _locks(self, site: Site) -> Iterator[Block]:
        if not site.codel.accesses:
            yield Block(["It locks nothing."])
            return
        groups: dict[str, dict[str, None]] = {}
        for access in site.codel.accesses:
            groups.setdefault(_verb(access), {})[access.label] = None
        pieces = [
            piece for verb, labels in groups.items() for piece in ("; ", f"{verb} ", *code_list(labels))
        ]
        yield Block(["It ", *pieces[1:], "."])
        conflicts = sorted(conflicts_of(site, self._sites), key=lambda each: each.other.activity is None)
        if conflicts:
            lines = truncated([_conflict_line(each) for each in conflicts[:_MAX_LINES]], len(conflicts))
            yield Block([f"It conflicts with {counted(len(conflicts), 'codel')} of other tasks:"], lines)
        else:
            yield Block(["It conflicts with no codel of another task."])

    def _declaration(self, declaration: Declaration, span: Span) -> Iterator[Block]:
        line: list[str] = [f"{declaration.category} ", InlineCode(declaration.name)]
        if declaration.type.label != "?" and declaration.type.label.rpartition("::")[2] != declaration.name:
            line += [": ", InlineCode(declaration.type.label)]
        if (value := declaration.value) is not None:
            line += [" = ", InlineCode(f'"{value[:200]}"' if isinstance(value, str) else _number(value))]
        task = next((task for task in self._system.tasks if task.span == declaration.span), None)
        yield Block([*line, *self._period(task)] if task else line)
        if declaration.doc:
            yield Block([declaration.doc])
        if task and task.activities:
            yield Block(["It runs ", *code_list(activity.name for activity in task.activities), "."])
        for site in self._sites:
            if not site.codel.function and site.codel.span == declaration.span:
                yield from self._locks(site)
        if declaration.category in ("port", "member"):
            yield from self._users(span)

    def _period(self, task: Task) -> Sequence[str]:
        if task.period is None:
            return [", aperiodic"]
        return [f", every {_time(task.period.microseconds)}"] if task.period.microseconds else []

    def _users(self, span: Span) -> Iterator[Block]:
        starts = {(each.start, each.file) for each, _ in self._navigation.references(span.start)}
        lines: list[Line] = [
            [InlineCode(site.label), f" {_verb(access)} ", InlineCode(access.label)]
            for site in self._sites
            for access in site.codel.accesses
            if any((at, access.span.file) in starts for at in range(access.span.start, access.span.end))
        ]
        if lines:
            yield Block(["Named by:"], truncated(lines[:_MAX_LINES], len(lines)))


def _head(codel: Codel) -> Span:
    """All that comes before the arguments."""
    return Span(codel.extent.start, codel.span.end, codel.span.file)


def _conflict_line(conflict: Conflict) -> Line:
    other, accesses = conflict
    task = ["task ", InlineCode(other.activity.task)] if other.activity else ["control task"]
    uses = dict.fromkeys((_verb(theirs), theirs.label) for _, theirs in accesses)
    pieces = [piece for verb, label in uses for piece in (", ", f"{verb} ", InlineCode(label))]
    return [InlineCode(other.label), " (", *task, ") ", *pieces[1:]]


def _verb(access: Access) -> str:
    return f"{'writes' if access.writes else 'reads'}{' the port' * access.is_port}"


def _number(value: int | Fraction) -> str:
    from decimal import Decimal  # A constant can pass the largest float.

    return (
        f"{Decimal(value.numerator) / value.denominator:.15g}"
        if value.denominator > 1
        else str(value.numerator)
    )


def _time(microseconds: Fraction) -> str:
    return f"{_number(microseconds / 1000)} ms"
