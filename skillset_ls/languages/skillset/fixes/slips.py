"""Fixes for the errors that keep a skillset from being checked. They need no engine."""

import re
from collections.abc import Iterator
from itertools import chain

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import SYNTAX_ERROR, UNKNOWN_NAME
from skillset_ls.language.fixes import MOST_FIXES, clears_error
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.fixes.initial_state import initial_states
from skillset_ls.languages.skillset.fixes.new_types import type_declarations
from skillset_ls.languages.skillset.fixes.spelling import respellings
from skillset_ls.languages.skillset.syntax.findings import reported_errors
from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.slips import SEPARATORS
from skillset_ls.languages.skillset.syntax.tree import Node, Token
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.spans import Edit, Span

_PREPROCESSOR = re.compile(r"#(?:include|define|undef|if|ifn?def|elif|else|endif|pragma)\b")
_BLANKS = " \t"
_IN_PROPERTIES = {"=": "==", "&&": "and", "||": "or", "!": "not"}


def corrections(document: Document, error: Finding) -> list[Fix]:
    """The unverified fixes of a syntax or name error, the likeliest first."""
    if error.rule == UNKNOWN_NAME:
        # Room is left for the new type.
        new_type = type_declarations(document, error.span)
        return [*respellings(document, error)[: MOST_FIXES - len(new_type)], *new_type]
    faults = reported_errors(document.tree)
    fault = next((fault for each, fault in faults if (each.span, each.key) == (error.span, error.key)), None)
    return _for_syntax(document, error, fault)


def sure_corrections(document: Document) -> Iterator[tuple[Finding, Fix]]:
    """Those that guess at nothing, also past the errors that are shown. Names wait for the syntax."""
    faults = list(reported_errors(document.tree))
    if document.resolution is None and not (faults and faults[0][0] in document.findings):
        return  # The file is in some other language.
    is_mending_syntax = False
    for error, fault in faults:
        for fix in _for_syntax(document, error, fault):
            if fix.preferred:
                is_mending_syntax = True
                yield error, fix
    for error in () if is_mending_syntax else document.findings:
        if error.rule in (UNKNOWN_NAME, SYNTAX_ERROR):
            yield from ((error, fix) for fix in corrections(document, error) if fix.preferred)


def is_correction(error: Finding, fix: Fix, before: SkillsetAnalysis, after: SkillsetAnalysis) -> bool:
    """A mended sign can uncover any finding but another syntax error. A guess must leave fewer of those."""
    if error.rule == UNKNOWN_NAME:
        return clears_error(error, fix.edits, after.findings)
    old, new = (sum(len(piece.errors) for piece in each.document.tree.pieces) for each in (before, after))
    remaining = (finding for finding in after.findings if finding.rule == SYNTAX_ERROR)
    return (fix.preferred or error.spares_model or new < old) and clears_error(error, fix.edits, remaining)


def _for_syntax(document: Document, error: Finding, fault: ParseError | None) -> list[Fix]:
    text, typed = document.text, error.span.of(document.text)
    word = error.suggestion
    is_sure = fault is not None and fault.is_slip
    if error.spares_model and typed in _IN_PROPERTIES:
        word, is_sure = _IN_PROPERTIES[typed], True
    if word:
        if word[-1].isalpha() and any(map(str.isalpha, typed)):
            return respellings(document, error)
        return [Fix(f"Change '{typed}' to '{word}'", (_replacement(text, error.span, word),), is_sure)]
    if fault is None:
        return []
    if fault.extent.start == fault.extent.end:
        return initial_states(document, fault.extent.start)
    if typed.startswith("#"):
        comments = _tokens_in(text, fault.extent if is_sure else error.span)
        edits = tuple(Edit(Span(c.start, c.end - len(c.text.lstrip("#"))), "//") for c in comments)
        is_sure &= not any(_PREPROCESSOR.match(comment.text) for comment in comments)
        return [
            Fix("Change '#' to '//'" + f" on these {len(edits)} lines" * (len(edits) > 1), edits, is_sure)
        ]
    if is_sure and typed == "," and (edits := _braces(document, error.span.start)):
        return [Fix("Put the list in braces, with no commas", edits, True)]
    if is_sure:
        return [Fix(f"Remove '{typed}'", _removal(document, _tokens_in(text, fault.extent)), True)]
    if typed in SEPARATORS:
        return [
            Fix(f"Remove '{typed}'", _removal(document, _tokens_in(text, error.span))),
            Fix(f"Change '{typed}' to 'and'", (_replacement(text, error.span, "and"),)),
        ]
    return []


def _braces(document: Document, comma: int) -> tuple[Edit, ...]:
    """Repeating the keyword would do here, but ONERA's own tools want a block."""
    start, piece = document.tree.piece_at(comma)
    sections = _joined_sections(piece.node, comma - start)
    if not sections:
        return ()
    commas = [Token(",", start + each.start, start + each.start + 1, ",") for each in sections[1:]]
    opening = Edit.insertion(start + sections[0].children[0].end, " {")
    return opening, *_removal(document, commas), Edit.insertion(start + sections[-1].end, " }")


def _joined_sections(node: Node, comma: int) -> list[Node]:
    """Those of the list that has a comma at this offset. The parser made up a keyword for each comma."""
    lists: list[list[Node]] = []
    for child in node.nodes():
        if lists and child.keyword and not child.keyword.text and child.kind == lists[-1][-1].kind:
            lists[-1].append(child)
        else:
            lists.append([child])
    found = (sections for sections in lists if any(each.start == comma for each in sections[1:]))
    inner = (_joined_sections(child, comma) for child in node.nodes())
    return next(filter(None, chain(found, inner)), [])


def _tokens_in(text: str, span: Span) -> list[Token]:
    lexer, tokens = Lexer(text, span.start), list[Token]()
    while (token := lexer.token(len(tokens))).start < span.end - span.start:
        tokens.append(token._replace(start=span.start + token.start, end=span.start + token.end))
    return tokens


def _replacement(text: str, span: Span, word: str) -> Edit:
    """A word needs the spaces that a sign could do without."""
    before, after = text[span.start - 1 : span.start], text[span.end : span.end + 1]
    if word.isalpha():
        word = " " * (not before.isspace() and before != "(") + word + " " * (not after.isspace())
    elif word == ":" and before == " " and text[span.start - 2 : span.start - 1].strip():
        span = span._replace(start=span.start - 1)
    return Edit(span, word)


def _removal(document: Document, tokens: list[Token]) -> tuple[Edit, ...]:
    """It leaves the neighbours apart, with no doubled or trailing space."""
    text, trivia = document.text, Trivia(document.tree)
    spans: list[Span] = []
    for token in tokens:
        is_joined = spans and not text[spans[-1].end : token.start].strip(_BLANKS)
        spans.append(Span(spans.pop().start if is_joined else token.start, token.end))
    edits = []
    for start, end, _ in spans:
        before = text[trivia.line_start(start) : start]
        if text[end : end + 1] in "\r\n" or (before.strip() and text[end] in _BLANKS):
            start -= len(before) - len(before.rstrip(_BLANKS))
        elif not before.strip():
            while text[end : end + 1] in tuple(_BLANKS):
                end += 1
        would_join = text[start - 1 : start].strip() and text[end : end + 1].strip() not in ("", ")", ">")
        edits.append(Edit(Span(start, end), " " if would_join else ""))
    return tuple(edits)
