"""The wording of syntax errors."""

import re
from collections.abc import Sequence, Set

from skillset_ls.languages.tdl.syntax.keywords import ASPECTS, CONSTRAINTS, CONTROL, FORBIDDEN, keyword_of
from skillset_ls.languages.tdl.syntax.tree import MAX_DEPTH, Node, Token
from skillset_ls.syntax.spelling import is_slip_of, similar
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.english import listed, quote
from skillset_ls.text.spans import Span

TOO_DEEP = f"Statements are nested more deeply than the limit of {MAX_DEPTH}. Each 'else if' counts as one."
MISPLACED_SPAWN = "'spawn' can only begin a statement of a task or a function."

_LINE_END = re.compile(r"[\r\n]")
_NOUNS = {
    "SCOPED": "a name",
    "CALLEE": "a name",
    "TARGET": "the name of a task or a label",
    "GROUP": "'('",
    "EXPRESSION": "a value",
    "CONSTANT": "a value",
    "TIME": "a time",
    "VARIABLE": "a variable",
}
_JOINED = [f"sequential_{aspect}" for aspect in sorted(ASPECTS)] + [
    *("expand_first", "delay_expansion", "disable_until", "disable_for", "terminate_at", "terminate_in"),
    *("activate_at", "activate_in", "maximum_activate", "maximum_trigger", "on_terminate"),
]


def bad_token_error(token: Token) -> ParseError:
    """The error of a `bad` token, such as a string that is never closed."""
    text = token.text
    if text.startswith("/*"):
        return ParseError(
            "This comment is never closed. Add the missing '*/'.", Span(token.start, token.start + 2)
        )
    first_line = Span(token.start, token.start + len(_LINE_END.split(text, 1)[0]))
    if text.lstrip("# \t").startswith("if"):
        return ParseError("This '#if 0' is never closed. Add the missing '#endif'.", first_line)
    if text.startswith("#"):
        return ParseError("'#using' needs a file name, as in #using \"arm.tdl\".", first_line)
    noun = "character" if text.startswith("'") else "string"
    return ParseError(f"This {noun} is never closed. Add the missing quotation mark.", first_line)


def explain(text: str, before: Sequence[Node], found: Node, expected: Set[str]) -> tuple[ParseError, bool]:
    """The error, and whether all that is wrong is a missing `;`."""
    last = before[-1] if before else found
    written = text[found.start : found.end]
    word = keyword_of(written) if found.kind == "word" else ""
    if known := _known_mistake(text, before, found, expected):
        return known, False
    is_on_later_line = bool(_LINE_END.search(text, last.end, found.start))
    continues_list = (word in CONSTRAINTS or word in ("handler", "exception")) and "CODE" not in expected
    if continues_list and "," in expected:
        return ParseError(f"Put a comma before {quote(written)}.", found.span), False
    if continues_list and "with" in expected and ";" in expected:
        return ParseError(f"Put 'with' before {quote(written)}.", found.span), False
    unlikely = "handler" if any(node.kind == "handler" for node in before[:3]) else "handles"
    keywords = sorted(kind for kind in expected if kind.islower() and kind != unlikely)
    guess = "".join(similar(written, keywords + _JOINED * ("serial" in expected))) if word else ""
    begins_statement = is_on_later_line or found.kind in ("}", END) or word == "spawn" or written in CONTROL
    if ";" in expected and "CODE" not in expected and begins_statement and not guess:
        end = last.tokens[-1].span if last.tokens else last.span
        return ParseError(f"Add a ';' after {quote(text[end.start : end.end])}.", end), True
    what = "the declaration ends" if found.kind == END else f"found {quote(written)}"
    message = f"Expected {_wanted(expected)}, but {what}."
    if guess:
        message = f"{quote(written)} is not a keyword here. Did you mean '{guess.replace('_', ' ')}'?"
    return ParseError(message, last.span if found.kind == END else found.span), False


def _known_mistake(text: str, before: Sequence[Node], found: Node, expected: Set[str]) -> ParseError | None:
    written = text[found.start : found.end]
    if found.kind in FORBIDDEN:
        advice = "" if found.kind == "goto" else " Use FAIL and an exception handler."
        return ParseError(f"TDL does not allow {quote(written)} in a task.{advice}", found.span)
    if found.kind == "else" and "CODE" in expected:
        return ParseError(f"This {quote(written)} has no 'if' before it.", found.span)
    if written.lower() == "task" and "goal" in expected:
        message = f"{quote(written)} can only follow 'extern'. Write Goal, Command or Monitor."
        return ParseError(message, found.span)
    if found.kind == ";" and "{" in expected and "CODE" not in expected:
        return ParseError("This task has no body. To declare it without one, put 'extern' first.", found.span)
    if before and before[-1].kind == "CODE":
        first, *rest = before[-1].tokens
        if rest and rest[0].kind == "word" and written.lower() == "with" and is_slip_of(first.text, "spawn"):
            return ParseError(f"{quote(first.text)} is not a keyword. Did you mean 'spawn'?", first.span)
        if rest and rest[0].kind == "(" and is_slip_of(first.text, "with"):
            return ParseError(f"{quote(first.text)} is not a keyword. Did you mean 'with'?", first.span)
        if written.lower() == "with" and not _LINE_END.search(text, before[-1].end, found.start):
            return ParseError(
                f"Only a spawn takes constraints. Put 'spawn' before {quote(first.text)}.", first.span
            )
    return None


def _wanted(expected: Set[str]) -> str:
    if "CODE" in expected:
        return "a statement"
    if "serial" in expected:
        return "'{' or a constraint" if "{" in expected else "a constraint, such as 'serial' or 'wait'"
    hidden = {"ERROR", "INDEX", "LEAD", "LABEL", "VALUE", "planning", "achievement", "self", END}
    if "TARGET" in expected:
        hidden |= {"this", "parent", "child"}
    kinds = sorted(expected - hidden, key=lambda kind: (not kind.isupper(), not kind.islower(), kind))
    return listed((_NOUNS.get(kind, f"'{kind}'") for kind in kinds), "or", most=8) or "nothing more"
