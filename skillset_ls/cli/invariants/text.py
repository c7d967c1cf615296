"""Invariants for people. Long lists are cut, with a count of the rest."""

import textwrap
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from skillset_ls.cli.terminal import BOLD, YELLOW, Style
from skillset_ls.petri.invariants.places import Conservativeness, PlaceInvariant, PlaceInvariants
from skillset_ls.petri.invariants.processes import Cover
from skillset_ls.petri.invariants.transitions import TransitionInvariants
from skillset_ls.petri.net import PetriNet
from skillset_ls.text.english import counted, listed

_MAX_ENTRIES = 20
_WIDTH = 110
_ONE_LINE, _TWO_LINES = 75, 160
"""How many characters the names of a list may take."""
_CUT = "--format json lists everything"


class TextReport:
    def __init__(self, style: Style) -> None:
        self._style = style

    def places(
        self, net: PetriNet, invariants: PlaceInvariants, conserved: Conservativeness, cover: Cover
    ) -> str:
        size = f"{counted(len(net.places), 'place')}, {counted(len(net.transitions), 'transition')}"
        return "".join(
            [
                f"{self._style.paint(self._style.safe(net.name), BOLD)}: {size}\n",
                *self._heading("Place invariants", _count(len(invariants.minimal), invariants.limit)),
                *self._incomplete(invariants.limit),
                *self._entries([_equation(invariant) for invariant in invariants.minimal]),
                *self._conservativeness(conserved),
                *self._processes(net, cover, invariants.limit),
            ]
        )

    def transitions(self, invariants: TransitionInvariants) -> str:
        minimal, alike, outside, limit = invariants
        parts = [*self._heading("Transition invariants", _count(len(minimal), limit))]
        parts += self._incomplete(limit)
        if invariants.expanded_count > len(minimal):
            parts += self._line(
                "Transitions with the same effect are merged as 'alike'. "
                f"Counting each choice gives {invariants.expanded_count:,}."
            )
        labels = {name: f"{name} (or {len(group) - 1:,} alike)" for name, group in alike.items()}
        parts += self._entries([_sum({labels.get(t, t): n for t, n in c.items()}) for c in minimal])
        if outside and not limit:
            parts += self._line(
                f"In none, so in no cycle that restores the marking ({len(outside):,}): {_names(outside)}"
            )
        return "".join(parts)

    def _conservativeness(self, conserved: Conservativeness) -> Iterator[str]:
        kind, witness, outside = conserved
        yield from self._heading("Conservativeness", kind or "unknown")
        if kind == "strict":
            yield from self._line(f"The net always holds {counted(witness.tokens, 'token')}.")
        elif kind == "none":
            yield from self._line("The net's structure keeps no weighted sum of tokens constant.")
        elif witness.weights:
            yield from self._line(f"Always: {_equation(witness)}")
            if outside:
                where = "no invariant" if kind else "none of the invariants found"
                yield from self._line(f"In {where} ({len(outside):,}): {_names(outside)}")

    def _processes(self, net: PetriNet, cover: Cover, limit: str | None) -> Iterator[str]:
        covered = len(net.transitions) - len(cover.uncovered)
        share = f"{covered:,} of {counted(len(net.transitions), 'transition')}"
        yield from self._heading("Sequential processes", f"{len(cover.processes):,}, covering {share}")
        for number, process in enumerate(cover.processes[:_MAX_ENTRIES], 1):
            yield from self._line(f"{number:>2}. places: {_names(process.places, _ONE_LINE)}")
            yield from self._line(f"    transitions: {_names(process.transitions, _ONE_LINE)}")
        yield from self._omitted(len(cover.processes))
        for label, names in (
            ("Shared by several processes", cover.shared),
            ("Places in no process", cover.other_places if cover.processes else ()),
            ("Not covered by the invariants found" if limit else "Not covered", cover.uncovered),
        ):
            if names:
                yield from self._line(f"{label} ({len(names):,}): {_names(names)}")

    def _heading(self, title: str, summary: str) -> Iterator[str]:
        yield f"\n{self._style.paint(title, BOLD)}: {summary}\n"

    def _incomplete(self, limit: str | None) -> Iterator[str]:
        if limit:
            word = self._style.paint("incomplete", YELLOW)
            yield f"  {word}: The search reached {limit}. Those listed are right, but there may be more.\n"

    def _entries(self, entries: Sequence[str]) -> Iterator[str]:
        for entry in entries[:_MAX_ENTRIES]:
            yield from self._line(entry)
        yield from self._omitted(len(entries))

    def _omitted(self, count: int) -> Iterator[str]:
        if count > _MAX_ENTRIES:
            yield from self._line(f"... and {count - _MAX_ENTRIES:,} more ({_CUT})")

    def _line(self, text: str) -> Iterator[str]:
        wrapper = textwrap.TextWrapper(_WIDTH, "  ", " " * 6, break_long_words=False, break_on_hyphens=False)
        yield wrapper.fill(self._style.safe(text)) + "\n"


def _count(found: int, limit: str | None) -> str:
    return f"{found:,} found" if limit else f"{found:,}" if found else "none"


def _names(names: Sequence[str], room: int = _TWO_LINES) -> str:
    return listed(names, most=_count_that_fits(names, room) + 1)


def _count_that_fits(items: Sequence[str], room: int) -> int:
    """Counts the first items that fit in `room` characters, with their separators, but never under one."""
    return max(1, bisect(list(accumulate(len(item) + 2 for item in items)), room))


def _equation(invariant: PlaceInvariant) -> str:
    return f"{_sum(invariant.weights)} = {invariant.tokens}"


def _sum(weights: Mapping[str, int]) -> str:
    terms = [name if weight == 1 else f"{weight}*{name}" for name, weight in weights.items()]
    if (shown := _count_that_fits(terms, _TWO_LINES)) + 1 < len(terms):
        terms[shown:] = [f"({len(terms) - shown:,} more)"]
    return " + ".join(terms)
