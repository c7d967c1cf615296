"""Preprocesses and parses a document, with the files that it includes."""

from collections.abc import Sequence
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.languages.genom.syntax.lexer import GRAMMAR, lex, terminals
from skillset_ls.languages.genom.syntax.messages import GenomMessages
from skillset_ls.languages.genom.syntax.preprocessed import Preprocessed
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.parser import parse
from skillset_ls.syntax.tree import COMMENT, Node, capped
from skillset_ls.text.files import FileTracker
from skillset_ls.text.spans import Span


class Source:
    def __init__(self, text: str, path: Path | None, folders: Sequence[Path], files: FileTracker) -> None:
        self.text = text
        self.preprocessed = result = _preprocess(text, path, folders, files)
        self.comments = [t.span for lexemes in result.lexemes.values() for t in lexemes if t.kind == COMMENT]
        self.tree, errors = parse(GRAMMAR, TokenStream(text, terminals(result.output)), GenomMessages)
        self.errors: list[Finding] = result.errors or self._unclosed_comments()
        """The parser's errors are left out after any of these, which may well be their cause."""
        self.is_whole = not self.errors and not any(error.endless for error in errors)
        self.errors = self.errors or capped([error.finding() for error in errors if error.message])
        self.damage = [error.span for error in errors]
        """Where the parser skipped or made up tokens."""

    def _unclosed_comments(self) -> list[Finding]:
        message = "This comment is never closed. End it with '*/'."
        return [
            Finding(SYNTAX_ERROR, message, Span(last.start, last.start + 2, last.file), subject=message)
            for lexemes in self.preprocessed.lexemes.values()
            for last in lexemes[-1:]
            if last.text.startswith("/*") and not last.text[2:].endswith("*/")
        ]


def extent(node: Node) -> Span:
    """A macro may put its arguments in any order, so a node's last token need not be written last."""
    if node.start <= node.end:
        return node.span
    tokens = [token for token in node.tokens() if token.file is node.file]
    return Span(min(token.start for token in tokens), max(token.end for token in tokens), node.file)


def _preprocess(text: str, path: Path | None, folders: Sequence[Path], files: FileTracker) -> Preprocessed:
    lexemes = lex(text)
    result = Preprocessed({None: lexemes})
    if any(lexeme.text == "#" for lexeme in lexemes):
        # Importing pcpp takes longer than reading a file that has no directive.
        from skillset_ls.languages.genom.syntax.preprocessor import Preprocessor

        Preprocessor(result, path, folders, files).run()
    else:
        result.output = lexemes
        result.active_comments = [each.span for each in lexemes if each.kind == COMMENT and "@" in each.text]
    return result
