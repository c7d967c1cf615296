"""Reads `@check` and `@fair`. An atom is a place, or a place compared with a number."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.properties.dialect import (
    LINEAR_PREFIXES,
    NUMBER,
    PLACE,
    PLAIN,
    PREFIXES,
    RELATION,
    Dialect,
    text_of,
)
from skillset_ls.language.properties.meaning import fair_condition_in, formula_in
from skillset_ls.languages.nets.draft import Directive, Draft
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.tina.syntax import BRACED, read_count, unbraced
from skillset_ls.petri.formula import Formula
from skillset_ls.petri.temporal import Claim, Property
from skillset_ls.petri.token_counts import compared
from skillset_ls.syntax.tree import BAD, Node, ParseError, Token
from skillset_ls.text.spans import Span

_TOKEN = re.compile(
    rf"""(?P<NOTE> \#.* | //.* )
       | (?P<PLACE> {BRACED} | [\w']+(?:[-.][\w']+)* )
       | (?P<SIGN> [()\[\]] | => )
       | (?P<RELATION> (?:[=!<>]=|[<>])(?![=<>]) )
       | (?P<BAD> [-=!<>]+ | &+ | \|+ | \S )""",
    re.VERBOSE,
)
_ENDS_OPERAND = (PLACE, NUMBER, "true", "false", ")", "]")
_CONNECTIVES = ("and", "or")


def read_property(draft: Draft, directive: Directive) -> None:
    """A mistake costs only this property its verdict."""
    draft.properties.append(_read(draft, directive, formula_in))


def read_fairness(draft: Draft, directive: Directive) -> None:
    draft.fairness.append(_read(draft, directive, fair_condition_in)[0])


def _read(
    draft: Draft, directive: Directive, parse: Callable[[Sequence[Token], Span, Dialect], Claim | ParseError]
) -> tuple[Property, Span]:
    tokens, problems = list(_tokens(directive)), Problems()

    def atom(node: Node) -> Formula:
        word, *comparison = node.own_tokens
        place = draft.node_called(unbraced(word.text), word.span, is_place=True, problems=problems)
        name = draft.names[place] if place else ""
        if not comparison:
            return compared(name, ">=", 1)
        relation, count = comparison
        return compared(name, relation.text, read_count(count.text, count.span, "A count", problems))

    dialect = Dialect((PLACE, RELATION, NUMBER), atom, "'place' or 'place <= 1'", "never due and busy")
    formula = parse(tokens, directive.span, dialect)
    mistakes = [formula.finding(PROPERTY_MARKER)] if isinstance(formula, ParseError) else problems.findings
    draft.problems.add_harmless(replace(mistake, spares_model=True) for mistake in mistakes)
    span = Span(directive.span.start, tokens[-1].end if tokens else directive.span.end)
    meaning = None if mistakes or isinstance(formula, ParseError) else formula
    return Property(text_of(tokens), meaning), span


def _tokens(directive: Directive) -> Iterator[Token]:
    offset = directive.span.end
    words = [
        Token(
            m[0] if m.lastgroup == "SIGN" else m.lastgroup or BAD, offset + m.start(), offset + m.end(), m[0]
        )
        for m in _TOKEN.finditer(directive.argument)
        if m.lastgroup != "NOTE"
    ]
    before, open_untils, prefixes = "", 0, [*PLAIN, *PREFIXES, "not", "ltl"]
    for at, word in enumerate(words):
        kind, after = word.kind, words[at + 1 : at + 3]
        if kind == PLACE:
            kind = _kind(word.text, before, after, prefixes, awaits_until=open_untils > 0 or "G" in prefixes)
        if kind == "ltl":
            prefixes += LINEAR_PREFIXES
        open_untils += (kind == "[") - (kind == "U")
        before = kind
        yield word._replace(kind=kind)


def _kind(
    word: str, before: str, after: Sequence[Token], prefixes: Sequence[str], *, awaits_until: bool
) -> str:
    """No word is reserved: `EX` is an operator only if an operand follows, and else a place."""
    if before == RELATION:
        return NUMBER
    following = after[0].text if after else ""
    if before in _ENDS_OPERAND:
        return word if word in (*_CONNECTIVES, "U", "leads") else PLACE
    if word in ("A", "E"):
        return word if following == "[" else PLACE
    if word in ("true", "false") or (before, word) == ("leads", "to"):
        return word
    has_operand = bool(after) and after[0].kind in (PLACE, "(", BAD) and following not in _CONNECTIVES
    has_operand &= not (following == "U" and awaits_until) and [t.text for t in after] != ["leads", "to"]
    return word if word in prefixes and has_operand else PLACE
