"""Parses an RSSL text."""

from pathlib import Path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.syntax.automaton import Grammar
from skillset_ls.syntax.lexer import TokenStream, tokenize
from skillset_ls.syntax.messages import ErrorMessages
from skillset_ls.syntax.parser import parse
from skillset_ls.syntax.tree import NAME, Node, ParseError, Token, capped
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

GRAMMAR = Grammar(
    Path(__file__).with_name("rssl.lark"),
    slips={"NONBLOCKING": ["NON-BLOCKING"], "NON_BLOCKING": ["NON-BLOCKING"], ".": ["::"], ":": ["::"]},
    restarts={"ROBOT_SYSTEM", "AGENT", "CS", "VE", "VR", "BEHAVIOUR", "PETRI_NET", "COMMUNICATION_CHANNEL"},
)


class _Messages(ErrorMessages):
    def known_mistake(self) -> str | None:
        if self.found.kind == "TYPE" and self.repair.insert == (NAME,):
            return f"{quote(self.found.text)} is no name: a name starts with a lower-case letter."
        return None

    def describe(self, kind: str) -> str:
        return "'CODE ... END_CODE'" if kind == "CODE" else super().describe(kind)


def read_tree(text: str) -> tuple[Node, list[Token], list[Finding]]:
    """The tree, the comments and the syntax errors."""
    tokens, comments = tokenize(GRAMMAR, text)
    tree, errors = parse(GRAMMAR, TokenStream(text, tokens), _Messages)
    unclosed = [
        ParseError(f"This '{opener}' is never closed. End it with '{closer}'.", Span(at, at + len(opener)))
        for opener, closer, among in (("CODE", "END_CODE", tokens), ("/*", "*/", comments))
        for kind, at, _, written, _ in among
        if kind in ("CODE", "COMMENT") and written.startswith(opener) and not written[2:].endswith(closer)
    ]
    return tree, comments, capped([error.finding() for error in unclosed or errors if error.message])
