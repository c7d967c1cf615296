"""Formats a document, with an edit for each stretch of white space that changes."""

import asyncio
import re
from itertools import takewhile

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from skillset_ls.language.analysis import Analysis
from skillset_ls.server.positions import Text
from skillset_ls.server.server import Server
from skillset_ls.text.spans import Edit, Span

_SPACE = re.compile(r"[\s\ufeff]+")
_UNIT = re.compile(r"\r\n|.", re.DOTALL)
"""No position lies between a CR and its LF."""


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(formatting)


async def formatting(server: Server, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    """The editor's tab settings are ignored, so that it always agrees with `skillset-ls format --check`."""
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return None
    text = document.text
    snapshot = await server.analyser.current(document)
    if snapshot.analysis is None:
        return None
    edits = await asyncio.to_thread(_text_edits, snapshot.analysis, snapshot.text)
    if document.text is not text:
        raise JsonRpcContentModified("The document changed while it was being formatted.")
    return edits


def _text_edits(analysis: Analysis, text: Text) -> list[types.TextEdit] | None:
    new = analysis.formatted()
    if new is None:
        return None
    return [types.TextEdit(text.range(edit.span), edit.new_text) for edit in _edits(text.value, new)]


def _edits(old: str, new: str) -> list[Edit]:
    """A formatter changes only white space, so the other characters pair up one to one."""
    old_gaps, new_gaps = _gaps(old), _gaps(new)
    edits = []
    spaces = 0
    for place in sorted(old_gaps.keys() | new_gaps.keys()):
        before, after = old_gaps.get(place, ""), new_gaps.get(place, "")
        if before != after:
            edits.append(_replacement(place + spaces, before, after))
        spaces += len(before)
    return edits


def _gaps(text: str) -> dict[int, str]:
    """Each run of white space, by the number of other characters before it."""
    gaps = {}
    spaces = 0
    for match in _SPACE.finditer(text):
        gaps[match.start() - spaces] = match.group()
        spaces += len(match.group())
    return gaps


def _replacement(start: int, before: str, after: str) -> Edit:
    pairs = zip(_UNIT.findall(before), _UNIT.findall(after), strict=False)
    kept = sum(len(unit) for unit, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    return Edit(Span(start + kept, start + len(before)), after[kept:])
