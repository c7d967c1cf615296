"""Writes a hover's blocks as Markdown or as plain text."""

import re
from collections.abc import Callable, Iterable

from skillset_ls.language.insight import Block, InlineCode, Line

# An underscore inside a word is no markup, and editors that show the source would show its backslash.
_MARKUP = re.compile(r"[\\`*\[\]<&|~$]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.|@")
_BLOCK_MARKUP = re.compile(r"^(\d*)([-+#>=]|(?<=\d)[.)])")
_BREAKS = re.compile(r"[\r\n]+")


def markdown(blocks: Iterable[Block]) -> str:
    return _written(blocks, _markdown_line)


def plain_text(blocks: Iterable[Block]) -> str:
    return _written(blocks, "".join)


def _written(blocks: Iterable[Block], write: Callable[[Line], str]) -> str:
    paragraphs = []
    for line, items, is_numbered in blocks:
        bullets = (f"{f'{n}.' if is_numbered else '-'} {write(item)}" for n, item in enumerate(items, 1))
        paragraphs.append("\n".join([write(line), *bullets]))
    return "\n\n".join(paragraphs)


def _markdown_line(line: Line) -> str:
    pieces = (
        _code(piece) if isinstance(piece, InlineCode) else _MARKUP.sub(r"\\\g<0>", piece) for piece in line
    )
    return _BLOCK_MARKUP.sub(r"\1\\\2", _BREAKS.sub(" ", "".join(pieces)).lstrip())


def _code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{text}{padding}{fence}" if text else ""
