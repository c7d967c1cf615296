"""The formatter. It decides only what lies between words; docs/cli.md describes the layout."""

import logging

from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.formatting.allow_comments import AllowComments
from skillset_ls.languages.skillset.formatting.layout import lay_out
from skillset_ls.languages.skillset.formatting.printing import printed
from skillset_ls.languages.skillset.formatting.words import Word, words_of
from skillset_ls.languages.skillset.syntax.parser import parse
from skillset_ls.languages.skillset.syntax.tree import Tree

__all__ = ["formatted"]

log = logging.getLogger(__name__)


def formatted(document: Document) -> str | None:
    """None if the text has a syntax error, or if the result would not say the same."""
    tree = document.tree
    if _has_faults(tree):
        return None
    words = words_of(tree)
    allows = AllowComments(tree, words)
    lay_out(words, allows)
    text = printed(words, tree.text)
    if text != tree.text and not _says_the_same(parse(text), words, allows):
        log.error("Formatting would change more than white space, so the text is left alone.")
        return None
    return text


def _has_faults(tree: Tree) -> bool:
    return any(piece.errors for piece in tree.pieces)


def _says_the_same(tree: Tree, words: list[Word], allows: AllowComments) -> bool:
    if _has_faults(tree):
        return False
    new = words_of(tree)
    return [(word.kind, word.text) for word in new] == [(word.kind, word.text) for word in words] and (
        AllowComments(tree, new).owners() == allows.owners()
    )
