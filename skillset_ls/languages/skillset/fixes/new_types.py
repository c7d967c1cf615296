"""Declares the types that a skillset uses, where its dialect and its other types would have them."""

from collections import Counter
from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Fix
from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.fixes.spelling import is_plausible
from skillset_ls.languages.skillset.resolve.outline import SkillsetOutline, outline_of
from skillset_ls.languages.skillset.syntax.tree import FILE_END
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.text.english import listed, quote
from skillset_ls.text.spans import Edit, Span


def type_declarations(document: Document, span: Span) -> list[Fix]:
    """If an undeclared type is at `span`. It is only preferred if the name resembles no other."""
    outline = outline_of(document.tree)
    skillset = next((each for each in reversed(outline.skillsets) if each.start < span.start), None)
    if skillset is None or document.resolution is None:
        return []
    declarations = document.resolution.declarations
    uses = {
        name.span.shifted(start): name.text
        for start, piece in skillset.members
        for name in declarations[id(piece)].types
    }
    if span not in uses:
        return []
    own = [name.text for node in skillset.head.node.nodes() for name in node.names]
    declared = {*own, *(name.text for _, name in outline.types)}
    missing = Counter(name for name in uses.values() if name not in declared)

    def may_be_misspelt(name: str) -> bool:
        rivals = (other for other, count in missing.items() if other != name and count >= missing[name])
        return any(is_plausible(name, other) for other in declared) or any(is_typo(name, r) for r in rivals)

    if may_be_misspelt(typed := uses[span]):
        title = f"Declare {quote(typed)} as a new type, if it is not misspelt"
        return [Fix(title, (_declaration(document, skillset, [typed]),))]
    names = [name for name in missing if not may_be_misspelt(name)]
    title = f"Declare the {'types' if names[1:] else 'type'} {listed(map(quote, names), 'and', most=6)}"
    return [Fix(title, (_declaration(document, skillset, names),), preferred=True)]


def _declaration(document: Document, skillset: SkillsetOutline, names: Sequence[str]) -> Edit:
    trivia, head = Trivia(document.tree), skillset.head.node
    sections = [(start, piece.node) for start, piece in document.tree if piece.node.kind == "types"]
    if lists := head.nodes():
        return Edit.insertion(skillset.start + lists[0].names[-1].end, "".join(f", {name}" for name in names))
    if not sections and dialect_of(document) is Dialect.RUST_2024:
        return Edit.insertion(skillset.start + head.name.end, f"<{', '.join(names)}>")
    if not sections:
        at = _above_first_skillset(trivia)
        end = trivia.line_end(at)
        return Edit.insertion(at, "".join(f"type {name}{end}" for name in names) + end)
    start, node = ([each for each in sections if each[0] < skillset.start] or sections)[-1]
    last = node.children[-2] if node.is_block else node
    items = names if node.is_block else [f"type {name}" for name in names]
    at, gap = start + last.end, " "
    if trivia.starts_line(start + last.start) and (line_end := trivia.end_of_line(at)) is not None:
        at, gap = line_end, trivia.line_end(at) + trivia.indentation(start + last.start)
    return Edit.insertion(at, "".join(gap + item for item in items))


def _above_first_skillset(trivia: Trivia) -> int:
    """The comments that adjoin it stay with it."""
    piece = next(piece for piece in trivia.tree.pieces if piece.node.kind != FILE_END)
    at = piece.node.start
    for comment in reversed([comment for comment in piece.comments if comment.end <= at]):
        if trivia.has_blank_line(comment.end, at):
            break
        at = comment.start
    return at
