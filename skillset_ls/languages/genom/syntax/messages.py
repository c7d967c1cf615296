"""Syntax errors in the words of GenoM3."""

from skillset_ls.languages.genom.syntax.lexer import RESERVED
from skillset_ls.syntax.messages import ErrorMessages
from skillset_ls.syntax.tree import BAD, NAME

_OPERATORS = frozenset(["|", "^", "&", "<<", ">>", "+", "-", "*", "/", "%"])


class GenomMessages(ErrorMessages):
    def known_mistake(self) -> str | None:
        found, expected = self.found, self.stack.expected
        if found.kind == BAD and found.text.startswith('"'):
            return "This string is not closed on its line. Write a long text as several strings in a row."
        if found.kind == "#":
            return "A '#' directive must begin its line."
        if found.kind in RESERVED and NAME in expected and found.kind not in expected:
            return f"'{found.text}' is a keyword of IDL, so it cannot be a name."
        if found.kind == "yield" and "wcet" in expected:
            return "Only a codel with a state can yield. Write the state after 'codel', as in 'codel<start>'."
        return None

    def expectation(self) -> str:
        expected = self.stack.expected
        if "NUMBER" in expected:
            return "a value"
        if "octet" in expected:
            return "a type or '}'" if "}" in expected else "a type"
        if "ms" in expected:
            return "a unit ('s', 'ms' or 'us') or ';'"
        if "typedef" in expected:
            return "a declaration or '}'" if "}" in expected else "'component', 'interface' or a type"
        if "period" in expected:
            return "a property, a codel or '}'"
        return super().expectation()

    def is_certain(self, missing: str) -> bool:
        return (
            super().is_certain(missing) and missing not in _OPERATORS and "NUMBER" not in self.stack.expected
        )
