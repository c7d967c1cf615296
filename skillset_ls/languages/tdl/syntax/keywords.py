"""TDL's keywords, in lower case, and the C++ words that the scanner must know."""

import re
from functools import lru_cache


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LEADS = _words("static virtual persistent distributed threaded")
KINDS = _words("goal command monitor handler resume exception task")
ASPECTS = _words("handling expansion planning execution achievement")
TAGS = _words("previous this parent child self")
CONSTRAINTS = _words(
    "expand delay parallel wait period serial sequential disable terminate activate maximum on"
)
"""The reserved words that begin a constraint."""
SETTINGS = CONSTRAINTS | _words("with handler exception handles persistent format")
"""What can follow the parameters of a definition."""
RESERVED = (
    CONSTRAINTS
    | ASPECTS
    | TAGS
    | _words("spawn with success postpone fail in out inout enabled active completed")
    | _words("until after at trigger persistent format")
)
CONTROL = _words("if else switch for while do case default break continue return")
FORBIDDEN = _words("goto throw try catch")
OPERATORS = _words("and or not xor bitand bitor compl not_eq sizeof new delete")
TYPES = _words("auto bool char const double float int long short signed unsigned void")

_JOINED = re.compile(
    rf"(expand)_*(first)|(delay)_*(expansion)|(sequential)_*({'|'.join(sorted(ASPECTS))})"
    r"|(disable)_*(until|for)|(terminate|activate)_*(at|in)|(maximum)_*(activate|trigger)|(on)_*(terminate)"
)
_LIBRARY = re.compile(r"tdl_*(ref|bind)(?:(?<=ref)_*(in))?")


@lru_cache(maxsize=4096)
def parts_of(word: str) -> tuple[str, ...]:
    """The word in lower case, or the two keywords that it joins."""
    lower = word.lower()
    if match := _JOINED.fullmatch(lower):
        return tuple(filter(None, match.groups()))
    if match := _LIBRARY.fullmatch(lower):
        return tuple(filter(None, (f"tdl_{match[1]}", match[2])))
    return (lower,)


def keyword_of(word: str) -> str:
    return parts_of(word)[0]
