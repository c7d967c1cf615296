"""Where a net is meant to stop: as its author declares, or as its kind implies."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.options import CONFIGURATION_NAME, Options
from skillset_ls.diagnostics.rules import UNKNOWN_NAME
from skillset_ls.languages.nets import END, FINAL
from skillset_ls.languages.nets.draft import Draft, Node
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.tina.syntax import read_count, unbraced
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_ENTRY = re.compile(r"#.*|(\{[^{}\\]*(?:\\.[^{}\\]*)*\}|[^\s*{}#]+|\S)(?:\s*\*\s*([^\s#]+))?")
_PLAN_WORD = re.compile(r"(?<!\S)(goal|fail)(?:\((\d{1,18})\))?(?!\S)")
_CONTEST_NAME = re.compile(r"\w+-PT-[\w-]+")


class ConfiguredEnd(NamedTuple):
    """An entry of the project's configuration that applies to a file."""

    is_final: bool
    marking: str
    is_required: bool
    """False if its key is a pattern, which may match nets that lack these places."""


def configured_ends(options: Options) -> tuple[ConfiguredEnd, ...]:
    return tuple(
        ConfiguredEnd(table == FINAL, marking, is_required=key == options.key_of_file)
        for table in (FINAL, END)
        for key, marking in options.entries_of(table)
    )


class EndSettler:
    """Gives each net of a file the ends that are not written in that file."""

    def __init__(self, configured: tuple[ConfiguredEnd, ...]) -> None:
        self._configured = configured
        self._used: set[ConfiguredEnd] = set()
        self._causes: dict[ConfiguredEnd, str] = {}

    def settle(self, draft: Draft) -> None:
        for entry in self._configured:
            problems = Problems()
            marking = {place: n for place, n, _ in _entries(draft, entry.marking, 0, problems)}
            if problems.count or not (marking or entry.is_final):
                self._causes[entry] = problems.findings[0].message if problems.count else "It names no place."
            else:
                self._used.add(entry)
                (draft.final_markings if entry.is_final else draft.ends).append(marking)
        if (
            draft.kind is None
            and not (draft.final_markings or draft.ends)
            and (sink := _workflow_sink(draft))
        ):
            draft.kind, draft.implied_ends = "workflow", [sink]
            draft.final_markings.append({sink: 1})

    def report_unused(self, problems: Problems, span: Span) -> None:
        for entry, cause in self._causes.items():
            if entry.is_required and entry not in self._used:
                where = f"[{(FINAL if entry.is_final else END).name}] in {CONFIGURATION_NAME}"
                problems.ignored(f"{quote(entry.marking)} under {where} has no effect. {cause}", span)


def read_marking(draft: Draft, text: str, offset: int) -> dict[Node, int]:
    """Reads `stowed spare*2 {two words}`, which starts at `offset`."""
    marking = {}
    for place, total, span in _entries(draft, text, offset, draft.problems):
        place.mentions.append(span)
        marking[place] = total
    return marking


def add_plan_ends(draft: Draft) -> None:
    """A Petri Net Plan succeeds once all its `goal` places hold their counts, and fails likewise."""
    draft.kind = "plan"
    counts: dict[str, dict[Node, int]] = {"goal": {}, "fail": {}}
    for place in draft.places:
        for word, count in _PLAN_WORD.findall(place.label):
            counts[word][place] = int(count or 1)
    draft.implied_ends = [place for end in counts.values() for place in end]
    draft.ends += filter(None, counts.values())


def _entries(draft: Draft, text: str, offset: int, problems: Problems) -> Iterator[tuple[Node, int, Span]]:
    """Each place that is named, with the sum of its counts so far."""
    totals: dict[Node, int] = {}
    for entry in _ENTRY.finditer(text):
        if not entry[1]:
            break
        name, span = unbraced(entry[1]), Span(*entry.span(1)).shifted(offset)
        places = draft.places_called(name)
        if len(places) != 1:
            what = f"the name of {len(places)} places. Give the id of one" if places else "no place"
            problems.error(UNKNOWN_NAME, f"The final marking names {quote(name)}, which is {what}.", span)
            continue
        at = Span(*entry.span(2)).shifted(offset)
        count = read_count(entry[2], at, "The number of tokens", problems) if entry[2] else 1
        totals[places[0]] = totals.get(places[0], 0) + count
        yield places[0], totals[places[0]], span


def _workflow_sink(draft: Draft) -> Node | None:
    """The one sink of a net whose only token lies in its one source."""
    # The Model Checking Contest counts every stop as a deadlock, and its published answers are to hold.
    if _CONTEST_NAME.fullmatch(draft.site.label):
        return None
    transitions, places = draft.transitions, draft.places
    filled = {place for each in transitions for place in each.arcs.get("out", ())}
    needed = {place for each in transitions for kind in ("in", "test") for place in each.arcs.get(kind, ())}
    sources = [place for place in places if place not in filled]
    sinks = [place for place in places if place not in needed]
    has_one_each = len(sources) == len(sinks) == sum(place.tokens for place in places) == 1
    return sinks[0] if has_one_each and sources[0].tokens and sources != sinks else None
