"""Writes a formula so that it is read back as the same one, with as few parentheses as that allows."""

from skillset_ls.petri.formula import And, Formula, Is, Not

_IMPLICATION, _OR, _AND, _OPERAND = range(4)

_Spellings = list[tuple[int, str]]
"""The ways to write one formula, each with how tightly it binds. The favourite comes first."""


def formula_text(formula: Formula, *, likes_implication: bool = False) -> str:
    """`a => b` and `not a or b` are one formula; `likes_implication` chooses where neither is simpler."""
    return _best(_spellings(formula, likes_implication), _IMPLICATION)


def _spellings(formula: Formula, likes_implication: bool) -> _Spellings:
    if isinstance(formula, Is):
        return [(_OPERAND, f"{formula.variable} == {formula.value}")]
    if isinstance(formula, Not):
        return _negated(formula.operand, _spellings(formula.operand, likes_implication))
    operands = formula.operands
    if not operands:
        return [(_OPERAND, "true" if isinstance(formula, And) else "false")]
    if len(operands) == 1:
        return _spellings(operands[0], likes_implication)
    first, rest = operands[0], [_spellings(operand, likes_implication) for operand in operands[1:]]
    if isinstance(formula, And):
        return [_joined(_AND, " and ", [_spellings(first, likes_implication), *rest])]
    if len(rest) > 1 or not isinstance(first, Not):
        return [_joined(_OR, " or ", [_spellings(first, likes_implication), *rest])]
    premise = _spellings(first.operand, likes_implication)
    either = _joined(_OR, " or ", [_negated(first.operand, premise), *rest])
    implication = (_IMPLICATION, f"{_best(premise, _IMPLICATION)} => {_best(rest[0], _OR)}")
    return [implication, either] if likes_implication else [either, implication]


def _negated(formula: Formula, spellings: _Spellings) -> _Spellings:
    if isinstance(formula, Is):
        return [(_OPERAND, f"{formula.variable} != {formula.value}")]
    return [(_OPERAND, f"not {_best(spellings, _OPERAND)}")]


def _joined(binding: int, operator: str, operands: list[_Spellings]) -> tuple[int, str]:
    return binding, operator.join(_best(operand, binding + 1) for operand in operands)


def _best(spellings: _Spellings, least_binding: int) -> str:
    texts = [text if binding >= least_binding else f"({text})" for binding, text in spellings]
    return min(texts, key=lambda text: text.count("("))
