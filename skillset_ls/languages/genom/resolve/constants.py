"""Evaluates constant expressions. A decimal is exact, so that `0.1 * 3 ms` is 300 microseconds."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from skillset_ls.languages.genom.model import Time
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.symbols import Scope, Value
from skillset_ls.languages.genom.syntax.lexer import NUMBER
from skillset_ls.languages.genom.syntax.source import extent
from skillset_ls.syntax.tree import Node, Token

MICROSECONDS = {"s": 1_000_000, "ms": 1000, "us": 1}

_MAX_BITS = 2048
"""It is enough for any `double`."""
_OUT_OF_RANGE = "This number is out of range."
_INTEGER = re.compile(r"(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_BITWISE = {
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
    "<<": operator.lshift,
    ">>": operator.rshift,
}


class _Invalid(Exception):
    """Its text tells why an expression has no value."""


def evaluate(node: Node, scope: Scope, context: Context) -> Value | None:
    """None if it has an error, or needs a constant that could not be read."""
    if node.kind == "scoped_name":
        constant = context.look_up(node, scope, ("constant", "enumerator"))
        return constant.value if constant else None
    signs = node.own_tokens
    values = [evaluate(operand, scope, context) for operand in node.nodes()]
    known = [value for value in values if value is not None]
    if len(known) < len(values) or not all(sign.text for sign in signs):
        return None
    try:
        if node.kind == "literal":
            return _literal(signs)
        if node.kind == "unary":
            sign = signs[0].kind
            return _apply("^", -1, known[0]) if sign == "~" else _apply(sign, 0, known[0])
        result = known[0]
        for token, operand in zip(signs, known[1:], strict=False):
            result = _apply(token.kind, result, operand)
        return result
    except _Invalid as error:
        context.invalid(str(error), extent(node))
        return None


def evaluate_count(node: Node, scope: Scope, context: Context, what: str) -> int | None:
    value = evaluate(node, scope, context)
    if isinstance(value, int | Fraction) and value >= 0 and value == int(value):
        return int(value)
    if value is not None:
        context.invalid(f"{what} must be a whole number, and not negative.", extent(node), spares_model=True)
    return None


def evaluate_time(node: Node, scope: Scope, context: Context, what: str, *, may_be_zero: bool = True) -> Time:
    value, span = evaluate(node.nodes()[0], scope, context), extent(node)
    unit = next((token.kind for token in node.own_tokens), "s")
    if isinstance(value, str):
        context.invalid(f"{what} must be a number, with 's', 'ms' or 'us' after it.", span)
    elif value is not None and value < 0:
        context.invalid(f"{what} cannot be negative.", span)
    elif value == 0 and not may_be_zero:
        divides = isinstance(value, int) and any(token.kind == "/" for token in node.tokens())
        advice = " Dividing whole numbers rounds down: write '1.0 / 50', not '1 / 50'." if divides else ""
        context.invalid(f"{what} is zero. It must be a positive time.{advice}", span)
    elif value is not None:
        return Time(Fraction(value) * MICROSECONDS[unit], span)
    return Time(None, span)


def decimal(text: str) -> Fraction | None:
    """The value of digits with an optional point and exponent. None if it is out of range."""
    exponent = text.lower().partition("e")[2]
    if len(text) > 400 or abs(int(exponent or 0)) > 400:
        return None
    return Fraction(text)


def _literal(tokens: list[Token]) -> Value:
    kind, text = tokens[0].kind, tokens[0].text
    if kind in ("TRUE", "FALSE"):
        return int(kind == "TRUE")
    if kind != NUMBER:
        return "".join(token.text.removeprefix("L")[1:-1] for token in tokens)
    if len(text) < 400 and (integer := _INTEGER.fullmatch(text)):
        digits = integer[1].lower()
        if digits.startswith("0") and digits.isdigit() and max(digits) > "7":
            raise _Invalid(f"'{text}' starts with 0, so it is octal and cannot have an 8 or a 9.")
        return int(digits, 16 if "x" in digits else 8 if digits.startswith("0") else 10)
    if (value := decimal(text.rstrip("uUlLfFdD"))) is None:
        raise _Invalid(_OUT_OF_RANGE)
    return value


def _apply(sign: str, left: Value, right: Value) -> Value:
    if isinstance(left, str) or isinstance(right, str):
        raise _Invalid(f"'{sign}' needs numbers, not text.")
    if sign in "/%" and not right:
        raise _Invalid("This divides by zero.")
    result: int | Fraction
    if sign in _ARITHMETIC:
        result = _ARITHMETIC[sign](left, right)
    elif not isinstance(left, int) or not isinstance(right, int):
        if sign != "/":
            raise _Invalid("'%' and the bit operators need whole numbers.")
        result = Fraction(left) / right
    elif sign in "/%":
        # As in C, the quotient is rounded towards zero.
        quotient = int(Fraction(left, right))
        result = quotient if sign == "/" else left - quotient * right
    elif sign in ("<<", ">>") and not 0 <= right < 64:
        raise _Invalid("A shift must be by 0 to 63 bits.")
    else:
        result = _BITWISE[sign](left, right)
    if max(result.numerator.bit_length(), result.denominator.bit_length()) > _MAX_BITS:
        raise _Invalid(_OUT_OF_RANGE)
    return result
