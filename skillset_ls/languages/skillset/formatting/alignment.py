"""Keeps the columns that the author has lined up, and makes no others."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from skillset_ls.languages.skillset.formatting.words import Word
from skillset_ls.languages.skillset.syntax.tree import NAME

_SIGNS = (":", "->")


class Cell(NamedTuple):
    word: Word
    original_column: int
    column: int


def align(cells: Sequence[Cell]) -> bool:
    """Lines all of them up, if the author had padded one to meet another."""
    seen: dict[int, int] = {}
    if all(seen.setdefault(cell.original_column, cell.column) == cell.column for cell in cells):
        return False
    column = max(cell.column for cell in cells)
    for cell in cells:
        cell.word.spaces += column - cell.column
    return True


def align_signs(words: list[Word]) -> None:
    """Lines up colons and arrows, or else what follows them."""
    for shape, group in groupby(_line_heads(words), key=_shape):
        heads = list(group)
        if shape and not align([_last_cell(head[:-1]) for head in heads]):
            align([_last_cell(head) for head in heads])


def _line_heads(words: list[Word]) -> Iterator[list[Word]]:
    """Each item up to the word after its sign. Empty for one with no sign, a blank line and a block's end."""
    for index, word in enumerate(words):
        if word.breaks > 1:
            yield []
        if word.breaks and (word.starts_item or word.kind == "}"):
            head = words[index : index + (3 if word.kind == NAME else 4)]
            is_plain = word.starts_item and not any(w.is_comment or w.breaks for w in head[1:])
            yield head if is_plain and len(head) > 2 and head[-2].kind in _SIGNS else []


def _shape(head: list[Word]) -> tuple[int, str, str] | None:
    return (head[0].indent, head[0].kind, head[-2].kind) if head else None


def _last_cell(head: list[Word]) -> Cell:
    width = sum(len(word.text) for word in head[:-1]) + sum(word.spaces for word in head[1:])
    return Cell(head[-1], head[-1].start - head[0].start, width)
