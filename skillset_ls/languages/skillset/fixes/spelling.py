"""Corrections for a name that is not declared, or a misspelt keyword."""

from collections.abc import Iterable

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import SYNTAX_ERROR, UNKNOWN_NAME
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.properties.reading import names_that_fit
from skillset_ls.languages.skillset.resolve.outline import outline_of
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.syntax.spelling import closest, folded, is_typo, respelling, slips_between, suggested_fixes
from skillset_ls.text.spans import Span

_MOST_OFFERED = 3
_MOST_SLIPS = 2


def respellings(document: Document, finding: Finding) -> list[Fix]:
    """The unverified corrections, nearest first."""
    typed = document.text[finding.span.start : finding.span.end]
    if finding.rule == SYNTAX_ERROR and finding.suggestion and finding.suggestion[-1].isalpha():
        return suggested_fixes(document.text, finding)
    if finding.rule != UNKNOWN_NAME:
        return []
    names = [name for name in dict.fromkeys(_valid_names(document, finding.span)) if name and name != typed]
    names.sort(key=lambda name: _distance(typed, name))
    offered = [name for name in names if is_plausible(typed, name)][:_MOST_OFFERED]
    is_sure = bool(offered) and offered[0] == names[0] and is_typo(typed, names[0])
    if is_sure and len(names) > 1:
        nearest, second = (_distance(typed, name) for name in names[:2])
        is_sure = second > 2 * nearest
    return [respelling(finding, typed, name, is_sure and name == offered[0]) for name in offered]


def _valid_names(document: Document, span: Span) -> Iterable[str]:
    for owner, properties in zip(document.skillsets, document.formula_comments, strict=True):
        if user := next((each for each in properties if each.span.covers(span)), None):
            return names_that_fit(owner, user, span)
    start, piece = document.tree.piece_at(span.start)
    declaration = document.resolution.declarations.get(id(piece)) if document.resolution else None
    if not declaration:
        return ()
    if declaration.kind == "resource":
        return _states(piece.node)
    span = span.shifted(-start)
    outline = outline_of(document.tree)
    skillset = [skillset for skillset in outline.skillsets if skillset.start < start][-1]
    if any(name.span == span for name in declaration.types):
        own = [name.text for node in skillset.head.node.nodes() for name in node.names]
        return [*own, *(name.text for _, name in outline.types)]
    resources = [member.node for _, member in skillset.members if member.node.kind == "resource"]
    for resource, state in declaration.uses:
        if resource.span == span:
            return [node.name.text for node in resources]
        if state.span == span:
            return next((_states(node) for node in resources if node.name.text == resource.text), ())
    return ()


def _states(resource: Node) -> list[str]:
    return [name.text for name in resource.nodes("states")[0].names]


def _distance(typed: str, name: str) -> int:
    return slips_between(folded(typed), folded(name), _MOST_SLIPS)


def is_plausible(typed: str, name: str) -> bool:
    if _distance(typed, name) <= (min(len(typed), len(name)) > 1 and max(len(typed), len(name)) > 2):
        return True
    return bool(closest(typed, [name])) or (len(name) > 2 and folded(typed).startswith(folded(name)))
