"""Semantic tokens, for what a TextMate grammar cannot know: which words are TDL's keywords and names."""

from collections.abc import Iterable, Iterator

from skillset_ls.language.directives import MARKER, read_directives
from skillset_ls.language.navigation import Kind, Role, SemanticToken
from skillset_ls.languages.tdl.navigation.symbols import KINDS
from skillset_ls.languages.tdl.resolve.uses import Use
from skillset_ls.languages.tdl.syntax.keywords import CONTROL
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.spans import Span


def colours_of(tree: Tree, uses: Iterable[Use]) -> list[SemanticToken]:
    found = {span: SemanticToken(span, Kind.KEYWORD) for span in _keywords(tree)}
    for use in uses:
        role = Role.DECLARATION if use.role == "declaration" else Role.READ
        found[use.span] = SemanticToken(use.span, KINDS[use.name.kind], role)
    for start, end, _ in tree.comments:
        if MARKER in (text := tree.text[start:end]):
            directives = read_directives(text[2:].removesuffix("*/"), start + 2)
            found |= {
                each.span: SemanticToken(each.span, Kind.DIRECTIVE) for each in directives if each.codes
            }
    return [found[span] for span in sorted(found)]


def _keywords(tree: Tree) -> Iterator[Span]:
    for piece, span, _ in tree.pieces:
        for node in piece.node.walk():
            for child in node.children:
                is_cpp = child.kind in CONTROL and node.kind != "disable"
                if (child.kind.islower() and not is_cpp) or child.kind == "LEAD":
                    yield from (token.span.shifted(span.start) for token in child.tokens)
