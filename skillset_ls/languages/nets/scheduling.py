"""Reads `@code`, `@cores`, `@unit` and `@deadline`. A mistake is an error, since it changes the net."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME
from skillset_ls.language.petri_net.located import DirectiveSite
from skillset_ls.languages.nets.draft import Directive, Draft, Node
from skillset_ls.languages.nets.tina.syntax import BRACED, unbraced
from skillset_ls.petri.net import UNITS
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_WORD = re.compile(rf"#.*|({BRACED}|->|(?:(?!->)[^\s{{}}#])+|\S)")


class _Word(NamedTuple):
    text: str
    span: Span


def read_code(draft: Draft, directive: Directive) -> None:
    words = list(_words(directive))
    if not words:
        # It may open a listing for Doxygen.
        draft.problems.ignored(
            "'@code' needs transitions and a priority, as in '@code steer priority 2'.", directive.span
        )
    elif len(words) < 3 or words[-2].text != "priority":
        _misshapen(draft, directive, words, "TRANSITION... priority NUMBER")
    else:
        site = _site(directive, words)
        priority = draft.problems.number(words[-1].text, site.number, "A priority")
        transitions = [node for word in words[:-2] if (node := _new_code(draft, word))]
        draft.code.append((transitions, priority, site))


def read_deadline(draft: Draft, directive: Directive) -> None:
    words = list(_words(directive))
    if [word.text for word in words[1::2]] != ["->", "within"] or len(words) != 5:
        _misshapen(draft, directive, words, "TRANSITION -> TRANSITION within NUMBER")
        return
    start, end = (draft.node_called(unbraced(w.text), w.span, is_place=False) for w in (words[0], words[2]))
    site = _site(directive, words)
    within = draft.problems.number(words[-1].text, site.number, "The time of a deadline")
    if start and end:
        draft.deadlines.append((start, end, within, site))


def read_cores(draft: Draft, directive: Directive) -> None:
    if word := _setting(draft, directive, "NUMBER"):
        if cores := draft.problems.number(word.text, word.span, "The number of cores"):
            draft.cores = cores
        else:
            draft.problems.malformed("A processor needs at least one core.", word.span)


def read_unit(draft: Draft, directive: Directive) -> None:
    if word := _setting(draft, directive, "ms"):
        if word.text in UNITS:
            draft.unit = word.text
        else:
            draft.problems.malformed(f"The unit is s, ms or us, not {quote(word.text)}.", word.span)


def _words(directive: Directive) -> Iterator[_Word]:
    """A further `#` begins a remark."""
    for match in _WORD.finditer(directive.argument):
        if match[1]:
            yield _Word(match[1], Span(*match.span()).shifted(directive.span.end))


def _site(directive: Directive, words: list[_Word]) -> DirectiveSite:
    return DirectiveSite(Span(directive.span.start, words[-1].span.end), words[-1].span)


def _misshapen(draft: Draft, directive: Directive, words: list[_Word], shape: str) -> None:
    span = _site(directive, words).span if words else directive.span
    draft.problems.malformed(f"Write this as '@{directive.name} {shape}'.", span)


def _new_code(draft: Draft, word: _Word) -> Node | None:
    node = draft.node_called(unbraced(word.text), word.span, is_place=False)
    message = f"{quote(unbraced(word.text))} already has a priority."
    return node if node and _is_first(draft, node, word.span, message) else None


def _setting(draft: Draft, directive: Directive, shape: str) -> _Word | None:
    words = list(_words(directive))
    if len(words) != 1:
        _misshapen(draft, directive, words, shape)
        return None
    message = f"The net has '@{directive.name}' twice."
    return words[0] if _is_first(draft, directive.name, directive.span, message) else None


def _is_first(draft: Draft, subject: Node | str, span: Span, complaint: str) -> bool:
    first = draft.stated.setdefault(subject, span)
    if first != span:
        draft.problems.error(DUPLICATE_NAME, complaint, span, Related("It is first given here.", first))
    return first == span
