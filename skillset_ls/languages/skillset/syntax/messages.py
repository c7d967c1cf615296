"""Says what a repair mended, in the user's words."""

from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Related
from skillset_ls.languages.skillset.syntax.automaton import Stack
from skillset_ls.languages.skillset.syntax.lexer import BAD, Lexer
from skillset_ls.languages.skillset.syntax.repair import Repair, meant
from skillset_ls.languages.skillset.syntax.tree import NAME, Token
from skillset_ls.syntax.tables import END
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span

_LONGEST_QUOTE = 40
_OPERATORS = ("and", "or", "=>")
_NAMES_AFTER = {
    **dict.fromkeys(("->", "==", "!=", "initial"), "a state name"),
    **dict.fromkeys((":", "type", "<", ","), "a type name"),
    **dict.fromkeys(("effect", "start"), "an effect such as 'resource -> State'"),
}


def quote(text: str) -> str:
    if len(text) == 1 and not text.isprintable():
        return f"the character U+{ord(text):04X}"
    shown = "".join(character if character.isprintable() else "?" for character in text[:_LONGEST_QUOTE])
    return f"'{shown}...'" if len(text) > _LONGEST_QUOTE else f"'{shown}'"


def explain(
    repair: Repair, lexer: Lexer, stack: Stack, before: Sequence[Token]
) -> tuple[str, Span, tuple[Related, ...]]:
    """`before` holds the piece's tokens up to the repair, and `stack` is what they led to."""
    found = lexer.token(repair.at)
    previous = before[-1] if before else None
    if repair.skip:
        return _unexpected(found, repair, stack, previous), found.span, ()
    # What is missing belongs after the previous token, which may be the last of the previous piece.
    behind = lexer.token(repair.at - 1).span if repair.at else Span(-1, 0)
    missing = repair.insert[0]
    if missing in ("}", ")"):
        message, related = _unclosed(missing, stack, before)
        return message, behind, related
    if (
        (missing.islower() or missing == "=>")
        and missing not in ("true", "false")
        and len(repair.insert) == 1
    ):
        fitting = _OPERATORS[:2] if missing in _OPERATORS else _alike(missing, stack)
        words = listed(map(quote, fitting), "or")
        return f"Expected {words} before {_found(found)}.", behind if found.kind == END else found.span, ()
    is_certain = len(repair.insert) == 1 and not missing.isalpha() and missing not in ("==", "!=")
    wanted = quote(missing) if is_certain else _expectation(stack, previous)
    if missing == NAME and len(repair.insert) == 1:
        wanted = _name_after(previous)
    if previous and previous.text and (missing != NAME or found.kind not in (":", "->", "==", "!=")):
        return f"Expected {wanted} after {quote(previous.text)}.", behind, ()
    return f"Expected {wanted} before {_found(found)}.", behind if found.kind == END else found.span, ()


def _found(token: Token) -> str:
    return "the end of the file" if token.kind == END else quote(token.text)


def _alike(keyword: str, stack: Stack) -> list[str]:
    """The keywords that would do as well."""
    groups = (("success", "failure"), ("input", "output", "parameter", "message", "data"))
    group = next((group for group in groups if keyword in group), (keyword,))
    return [kind for kind in group if kind in stack.expected]


def _unexpected(found: Token, repair: Repair, stack: Stack, previous: Token | None) -> str:
    text = quote(found.text)
    only_dropped = repair.skip == 1 and not repair.insert
    if found.text.startswith("#"):
        return "Comments start with '//', not '#'."
    if found.kind == BAD and found.text[0].isalnum() and NAME in stack.expected:
        return f"{text} is not a valid name. Use ASCII letters, digits and '_', and no digit first."
    if found.kind in ("==", "!=") and previous and stack.expected == (":",):
        return f"Expected a name and ':' before the condition, as in 'ready: {previous.text} == State'."
    if found.kind in ("sec", "ms") and previous and previous.kind == "DECIMAL":
        return f"Unexpected {text}: a period with a decimal point is in seconds and takes no unit."
    if only_dropped and found.text in (",", ";"):
        return f"Unexpected {text}. Remove it: spaces and line breaks are the only separators."
    if only_dropped and found.kind in ("{", "}", "(", ")"):
        partner = {"{": "}", "}": "{", "(": ")", ")": "("}[found.kind]
        return f"Unexpected {text}: it has no matching '{partner}'."
    if only_dropped and stack.read(found.kind, ""):
        return f"Unexpected {text}. Remove it, or finish what it begins."
    guess = meant(found.text, stack.expected)
    if guess and repair.insert == (guess,):
        return f"Unexpected {text}. Did you mean '{guess}'?"
    if stack.read(found.kind, "") and repair.skip == 1 and len(repair.insert) == 1:
        return f"Expected {_describe(repair.insert[0], previous)}, but found {text}."
    message = f"Expected {_expectation(stack, previous)}, but found {text}."
    return f"{message} Did you mean '{guess}'?" if guess and found.kind == NAME else message


def _unclosed(closer: str, stack: Stack, before: Sequence[Token]) -> tuple[str, tuple[Related, ...]]:
    opener = "{" if closer == "}" else "("
    depth = 0
    for index in reversed(range(len(before))):
        depth += (before[index].kind == closer) - (before[index].kind == opener)
        if depth < 0:
            related = (Related(f"The '{opener}' is here.", before[index].span),)
            owner = before[index - 1].text if closer == "}" and index else ""
            what = f"the block of {quote(owner)}" if owner.isidentifier() else f"the '{opener}'"
            return f"Expected '{closer}' to close {what}.", related
    return f"Expected '}}' to close the {'skillset' if 'skill' in stack.expected else 'block'}.", ()


def _name_after(previous: Token | None) -> str:
    return _NAMES_AFTER.get(previous.kind if previous else "", "a name")


def _describe(kind: str, previous: Token | None) -> str:
    if kind == NAME:
        return _name_after(previous)
    return "a number" if kind in ("INT", "DECIMAL") else quote(kind)


def _reading_order(kind: str) -> tuple[bool, bool, str]:
    return not kind.isalpha(), kind in ("!=", "false"), kind


def _expectation(stack: Stack, previous: Token | None) -> str:
    expected = stack.expected
    if "not" in expected:
        return "a condition such as 'resource == State'"
    if "precondition" in expected:
        return "a clause such as 'precondition', 'start' or 'success'"
    if "skill" in expected:
        return "a declaration such as 'resource', 'event' or 'skill'"
    kinds = sorted((kind for kind in expected if kind not in (END, "=>")), key=_reading_order)
    return listed(dict.fromkeys(_describe(kind, previous) for kind in kinds), "or", most=8)
