"""The tokens of a property, and what a language adds to them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from skillset_ls.petri.formula import Formula
from skillset_ls.syntax.tree import Node, Token

PLAIN = ("always", "never", "reachable")
PREFIXES = ("AG", "AF", "AX", "EG", "EF", "EX")
LINEAR_PREFIXES = ("G", "F", "X")
"""They are keywords only in a property that begins with `ltl`."""
KEYWORDS = (
    *(*PLAIN, "ltl", *PREFIXES, *LINEAR_PREFIXES),
    *("A", "E", "U", "not", "and", "or", "leads", "to", "true", "false"),
)
COMPARISONS = ("==", "!=")
PLACE, RELATION, NUMBER = "PLACE", "RELATION", "NUMBER"


class Dialect(NamedTuple):
    kinds: tuple[str, ...]
    """The kinds of token in its atoms."""
    atom: Callable[[Node], Formula]
    conditions: str
    """Its atoms for a message, such as `'resource == State' or 'running(skill)'`."""
    example: str
    """A whole property, for the message on an empty `@check`."""
    name_after: Mapping[str, str] = {}
    """By the kind of the token before it, what a name in an atom is called: `a state name`."""


def is_linear(tokens: Sequence[Token]) -> bool:
    return bool(tokens) and tokens[0].kind == "ltl"


def text_of(tokens: Sequence[Token]) -> str:
    """As written, on one line, with one space wherever there was any."""
    ends = [token.start for token in tokens[:1]] + [token.end for token in tokens]
    return "".join(" " * (token.start > end) + token.text for token, end in zip(tokens, ends, strict=False))
