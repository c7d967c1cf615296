"""What a property means, in the operators that the engine knows."""

from bisect import bisect_left
from collections.abc import Sequence

from skillset_ls.language.properties.dialect import Dialect, text_of
from skillset_ls.language.properties.parser import parsed
from skillset_ls.petri.formula import FALSE, TRUE, And, Not, Or
from skillset_ls.petri.temporal import (
    Claim,
    Conjunction,
    Disjunction,
    EveryRun,
    Next,
    Now,
    Release,
    Settled,
    Temporal,
    Until,
    Written,
    negated,
)
from skillset_ls.syntax.tree import MAX_FORMULA_DEPTH, TOO_DEEP, Node, ParseError, Token
from skillset_ls.text.spans import Span

_BRANCHING = ("plain", "temporal", "until")
_LINEAR = ("linear_prefix", "linear_until")
_OF_EVERY_RUN = ("linear", "leads_to")
_MODAL = (*_BRANCHING, *_LINEAR, *_OF_EVERY_RUN)
_ON_ONE_RUN = {"G": "AG", "F": "EF", "X": "EX", "U": "E U"}
"""Where there is only one run, each linear operator means the same as this one."""


class _TooDeep(Exception):
    pass


def formula_in(tokens: Sequence[Token], marker: Span, dialect: Dialect) -> Claim | ParseError:
    """`marker` is where the `@check` stands."""
    node = parsed(tokens, marker, dialect)
    if isinstance(node, ParseError):
        return node
    if mistake := _mixed_logics(node):
        return mistake
    try:
        if node.kind not in _OF_EVERY_RUN:
            return _formula(node, tokens, dialect, -1 if node.kind == "plain" else 0)
        written = _written(node, tokens)
        formula, *consequences = (_formula(part, tokens, dialect, 0) for part in node.nodes())
    except _TooDeep:
        return ParseError(TOO_DEEP, tokens[0].span)
    for consequence in consequences:
        follows = Until(Now(TRUE), consequence, written)
        formula = negated(Until(Now(TRUE), Conjunction((formula, negated(follows))), written))
    return EveryRun(formula, written)


def fair_condition_in(tokens: Sequence[Token], marker: Span, dialect: Dialect) -> Now | ParseError:
    """`marker` is where the `@fair` stands."""
    formula = formula_in(tokens, marker, dialect) if tokens else None
    if isinstance(formula, Now | ParseError):
        return formula
    return ParseError(f"'@fair' takes a plain condition, such as {dialect.conditions}.", marker)


def _mixed_logics(root: Node) -> ParseError | None:
    is_linear, nodes = root.kind in _OF_EVERY_RUN, [root]
    for node in nodes:
        nodes += node.nodes()
        if node.kind in (_BRANCHING if is_linear else _LINEAR):
            word = next(token for token in node.own_tokens if token.kind.isalpha())
            message = (
                f"'{word.text}' is CTL, but this property is about one run at a time. "
                "Use 'ltl' with 'G', 'F', 'X' and '(p U q)'."
                if is_linear
                else "CTL has no 'U' by itself. Write 'A[p U q]' or 'E[p U q]', or begin with 'ltl'."
            )
            return ParseError(message, word.span)
    return None


def operator_at(tokens: Sequence[Token], word: Token, dialect: Dialect) -> Written | None:
    """The temporal operator that the word is a part of."""
    inner: Node | Token | ParseError | None = parsed(tokens, word.span, dialect)
    while isinstance(inner, Node):
        if inner.kind in _MODAL and word in inner.children:
            return _written(inner, tokens)
        inner = next((node for node in inner.nodes() if node.start <= word.start < node.end), None)
    return None


def _written(node: Node, tokens: Sequence[Token]) -> Written:
    words = [child.kind for child in node.children if not isinstance(child, Node)]
    operator = " ".join(word for word in words if word.isalpha())
    return Written(operator, tuple(_text(part, tokens) for part in node.nodes()))


def _formula(node: Node, tokens: Sequence[Token], dialect: Dialect, depth: int) -> Temporal:
    if depth > MAX_FORMULA_DEPTH:
        raise _TooDeep
    if node.kind == "constant":
        return Now(TRUE if node.children[0].kind == "true" else FALSE)
    if not (parts := node.nodes()):
        return Now(dialect.atom(node))
    depth += 2 * (len(parts) - 1) if node.kind == "implication" else 1
    operands = [_formula(part, tokens, dialect, depth) for part in parts]
    if node.kind in _MODAL:
        return _modal(_written(node, tokens), *operands)
    if node.kind == "conjunction":
        return _joined(operands, is_conjunction=True)
    if node.kind == "disjunction":
        return _joined(operands, is_conjunction=False)
    if node.kind == "negation":
        return _not(operands[0])
    formula = operands[0]
    for conclusion in operands[1:]:
        formula = _joined([_not(formula), conclusion], is_conjunction=False)
    return formula


def _modal(written: Written, p: Temporal, q: Temporal | None = None) -> Temporal:
    anything, nothing = Now(TRUE), Now(FALSE)
    operator = _ON_ONE_RUN.get(written.operator, written.operator)
    if q is not None:
        if operator == "E U":
            return Until(p, q, written)
        return negated(Release(_not(q), _not(p), written))
    match operator:
        case "EX":
            return Next(p, written)
        case "AX":
            return negated(Next(_not(p), written))
        case "EF" | "reachable":
            return Until(anything, p, written._replace(operator="EF"))
        case "AG":
            return negated(Until(anything, _not(p), written))
        case "EG":
            return Release(p, nothing, written)
        case "AF":
            return negated(Release(_not(p), nothing, written))
        case "always reachable":
            reachable = Until(anything, p, written._replace(operator="EF"))
            return negated(Until(anything, negated(reachable), written))
    bad = p if written.operator == "never" else _not(p)
    return negated(Until(anything, Conjunction((Settled(), bad)), written))


def _not(formula: Temporal) -> Temporal:
    return Now(Not(formula.condition)) if isinstance(formula, Now) else negated(formula)


def _joined(operands: list[Temporal], *, is_conjunction: bool) -> Temporal:
    """A part with no temporal operator stays one condition, which is far cheaper to decide."""
    conditions = tuple(operand.condition for operand in operands if isinstance(operand, Now))
    if len(conditions) == len(operands):
        return Now(And(conditions) if is_conjunction else Or(conditions))
    return Conjunction(tuple(operands)) if is_conjunction else Disjunction(tuple(operands))


def _text(node: Node, tokens: Sequence[Token]) -> str:
    start, end, _ = (node.nodes()[0] if node.kind == "group" else node).span
    first, last = (bisect_left(tokens, at, key=lambda token: token.start) for at in (start, end))
    return text_of(tokens[first:last])
