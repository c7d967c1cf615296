"""Breaks long formulas before their operators, the loosest first."""

from bisect import bisect_left
from collections import defaultdict
from operator import attrgetter

from skillset_ls.languages.skillset.formatting.words import INDENT, WIDTH, Chain, Word

_DEEPEST = 8
"""Past this, indentation would take more room than a break gives."""


def wrap_formulas(words: list[Word]) -> None:
    operators: dict[Chain, list[int]] = defaultdict(list)
    for index, word in enumerate(words):
        if word.chain and word.chain.depth < _DEEPEST:
            operators[word.chain].append(index)
    for chain in sorted(operators, key=attrgetter("depth")):
        start, stop = (bisect_left(words, at, key=attrgetter("start")) for at in (chain.start, chain.end))
        inside = words[start + 1 : stop]
        if any(word.breaks or word.has_several_lines for word in inside) or _overflows(words, start):
            for word in inside if chain.depth else ():
                word.indent += INDENT
            for index in operators[chain]:
                _break_at(words, index)


def _break_at(words: list[Word], operator: int) -> None:
    """Breaks the line before an operator, unless a comment has already put a break beside it."""
    start, stop = operator, operator + 1
    while words[start - 1].is_comment and not words[start].breaks:
        start -= 1
    while words[stop].is_comment:
        stop += 1
    if not any(word.breaks for word in words[start : stop + 1]):
        words[operator].breaks = 1


def _overflows(words: list[Word], index: int) -> bool:
    """Whether the code on this word's line passes the width."""
    while index and not words[index].breaks:
        index -= 1
    first = words[index]
    width = first.indent - first.spaces
    while index < len(words) and (words[index] is first or not words[index].breaks):
        word = words[index]
        width += word.spaces + len(word.text)
        if width > WIDTH and not word.is_comment:
            return True
        index += 1
    return False
