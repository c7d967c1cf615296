"""Finds what a hover, a lens or dead code is about. It reads the tree, so it works in a half-typed file."""

from bisect import bisect_right
from typing import Literal, NamedTuple, cast

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import DEAD_TRANSITION
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.insight import LensTarget
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.model import Clause, ClauseKind
from skillset_ls.languages.skillset.rules import GUARD_NEVER_TRUE, UNREACHABLE_STATE
from skillset_ls.languages.skillset.syntax.tree import Node, Token
from skillset_ls.text.spans import Span

_LISTS = ("preconditions", "invariants", "endings")


class Declaration(NamedTuple):
    kind: Literal["skillset", "resource", "skill"]
    name: str


class HoverTarget(NamedTuple):
    about: Declaration | Clause
    span: Span
    """The word under the cursor."""
    extent: Span
    """The whole of the clause or declaration that the word is in."""
    model: int
    piece_start: int


def target_at(document: Document, offset: int) -> HoverTarget | None:
    """A cursor just behind a word is on it."""
    return _target(document, offset) or (_target(document, offset - 1) if offset else None)


def lens_targets_of(document: Document) -> list[LensTarget]:
    if not document.skillsets:
        return []
    # A property can come before the `type` declarations above its skillset.
    heads = [
        min([head, *(each.start for each in own[:1])])
        for head, own in zip(_heads(document), document.properties, strict=True)
    ]
    lenses = [
        LensTarget(each.span, each.span, model, PROPERTY_MARKER, index)
        for model, own in enumerate(document.properties)
        for index, each in enumerate(own)
    ]
    model = -1
    for start, piece in document.tree:
        node = piece.node
        model += node.kind == "skillset_head"
        if node.kind not in ("skillset_head", "skill") or model < 0 or not node.name.text:
            continue
        name = node.name.span.shifted(start)
        if node.kind == "skill":
            lenses.append(LensTarget(name, node.span.shifted(start), model, node.name.text))
        else:
            end = heads[model + 1] if model + 1 < len(heads) else len(document.text) + 1
            skillset, extent = document.skillsets[model], Span(heads[model] if model else 0, end)
            view_name = skillset.model.name if skillset.is_error_free else None
            lenses.append(LensTarget(name, extent, model, view_name=view_name))
    return sorted(lenses, key=lambda each: each.span)


def dead_code_of(document: Document, finding: Finding) -> list[Span]:
    """A check that never fails, and a state that is never entered, do no harm: only their names fade."""
    if finding.rule == GUARD_NEVER_TRUE:
        start, piece = document.tree.piece_at(finding.span.start)
        return [piece.node.span.shifted(start)] if piece.node.kind == "event" else []
    if finding.rule not in (DEAD_TRANSITION, UNREACHABLE_STATE):
        return []
    spans = [finding.span, *(note.span for note in finding.related if note.shares_fault)]
    targets = [target for span in spans if (target := _target(document, span.start))]
    return [
        target.extent
        if isinstance(target.about, Clause) and target.about.kind not in ("precondition", "invariant")
        else target.span
        for target in targets
    ]


def _heads(document: Document) -> list[int]:
    """Where the piece of each skillset's head starts."""
    return [document.tree.piece_at(s.locations.skillset().start - 1)[0] for s in document.skillsets]


def _target(document: Document, offset: int) -> HoverTarget | None:
    model = bisect_right(_heads(document), offset) - 1
    start, piece = document.tree.piece_at(offset)
    path: list[Node] = []
    inner: Node | Token | None = piece.node
    while isinstance(inner, Node):
        path.append(inner)
        inner = next((child for child in inner.children if child.start <= offset - start < child.end), None)
    if model < 0 or inner is None or not inner.text.isidentifier() or not (found := _about(path)):
        return None
    about, node = found
    return HoverTarget(about, inner.span.shifted(start), node.span.shifted(start), model, start)


def _about(path: list[Node]) -> tuple[Declaration | Clause, Node] | None:
    declaration = path[0]
    if path[-1].kind in ("comparison", "effect"):
        return Declaration("resource", path[-1].name.text), path[-1]
    if declaration.kind == "resource":
        return Declaration("resource", declaration.name.text), declaration
    if declaration.kind == "event":
        return Clause("event", name=declaration.name.text), declaration
    if declaration.kind == "skillset_head" and len(path) == 1:
        return Declaration("skillset", declaration.name.text), declaration
    if declaration.kind != "skill":
        return None
    skill = declaration.name.text
    if len(path) == 1:
        return Declaration("skill", skill), declaration
    section = path[1]
    kind = cast(ClauseKind, section.children[0].kind)
    if section.kind in ("start", "interrupt"):
        return Clause(kind, skill), section
    # The keyword of a list stands for its member, if it has just one.
    members = path[2:3] or section.nodes()
    if section.kind in _LISTS and len(members) == 1:
        return Clause(kind, skill, members[0].name.text), members[0] if section.is_block else section
    return None
