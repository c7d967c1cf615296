"""What a property means, in the operators that the engine knows."""

from bisect import bisect_left
from functools import lru_cache

from skillset_ls.languages.skillset.properties.comments import Check, text_of
from skillset_ls.languages.skillset.properties.parser import parsed
from skillset_ls.languages.skillset.resolve.formulas import TooDeep, formula_of
from skillset_ls.languages.skillset.syntax.tree import MAX_FORMULA_DEPTH, TOO_DEEP, Node, Token
from skillset_ls.languages.skillset.translate import running
from skillset_ls.petri.formula import FALSE, TRUE, And, Not, Or
from skillset_ls.petri.temporal import (
    Conjunction,
    Disjunction,
    Next,
    Now,
    Release,
    Settled,
    Temporal,
    Until,
    Written,
    negated,
)
from skillset_ls.syntax.tree import ParseError

_MODAL = ("plain", "temporal", "until")


@lru_cache(maxsize=4096)
def meaning_of(check: Check) -> Temporal | ParseError:
    """The formula of a check, whose names may not resolve."""
    node = check.mistake or parsed(check)
    if isinstance(node, ParseError):
        return node
    try:
        return _formula(node, check, -1 if node.kind == "plain" else 0)
    except TooDeep:
        return ParseError(TOO_DEEP, check.tokens[0].span)


def operator_at(check: Check, word: Token) -> Written | None:
    """The temporal operator that the word is a part of."""
    inner: Node | Token | ParseError | None = parsed(check)
    while isinstance(inner, Node):
        if inner.kind in _MODAL and word in inner.children:
            return _written(inner, check)
        inner = next((node for node in inner.nodes() if node.start <= word.start < node.end), None)
    return None


def _written(node: Node, check: Check) -> Written:
    words = [child.kind for child in node.children if not isinstance(child, Node)]
    operator = " ".join(word for word in words if word.isalpha())
    return Written(operator, tuple(_text(part, check) for part in node.nodes()))


def _formula(node: Node, check: Check, depth: int) -> Temporal:
    if depth > MAX_FORMULA_DEPTH:
        raise TooDeep
    if node.kind in ("comparison", "constant"):
        return Now(formula_of(node, []))
    if node.kind == "running":
        return Now(running(node.name.text))
    parts = node.nodes()
    depth += 2 * (len(parts) - 1) if node.kind == "implication" else 1
    operands = [_formula(part, check, depth) for part in parts]
    if node.kind in _MODAL:
        return _modal(_written(node, check), *operands)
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
    if q is not None:
        if written.operator == "E U":
            return Until(p, q, written)
        return negated(Release(_not(q), _not(p), written))
    match written.operator:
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


def _text(node: Node, check: Check) -> str:
    start, end, _ = (node.nodes()[0] if node.kind == "group" else node).span
    first, last = (bisect_left(check.tokens, at, key=lambda token: token.start) for at in (start, end))
    return text_of(check.tokens[first:last])
