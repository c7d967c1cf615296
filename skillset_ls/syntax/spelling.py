"""Guesses which name or keyword the user meant."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.text.spans import Edit

_LONGEST_WORD = 80
_WORD = re.compile(r"[0-9]+|[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def slips_between(a: str, b: str, allowed: int) -> int:
    """How many letters were added, dropped, changed or swapped; `allowed + 1` if more than `allowed`."""
    if a == b:
        return 0
    if not allowed or abs(len(a) - len(b)) > allowed:
        return allowed + 1
    same = 0
    while a[same : same + 1] == b[same : same + 1]:
        same += 1
    a, b = a[same:], b[same:]
    rests = [(a[1:], b[1:]), (a[1:], b), (a, b[1:])]
    if a[:2] == b[1::-1]:
        rests.append((a[2:], b[2:]))
    return 1 + min(slips_between(x, y, allowed - 1) for x, y in rests)


def folded(name: str) -> str:
    """The name without case or underscores, so that `in_air` equals `InAir`."""
    return name.lower().replace("_", "")


def is_typo(typed: str, name: str) -> bool:
    """A strict test, since `fix` acts on it unasked: 'Unlock', 'Dock' and 'Lock2' are no typos of 'Lock'."""
    a, b = folded(typed), folded(name)
    if a == b:
        return True
    begins_alike = a[:1] == b[:1] or a[:2] == b[1::-1]
    is_long_enough = max(len(a), len(b)) > 3
    return (
        slips_between(a, b, 1) == 1 and begins_alike and is_long_enough and _indexes(typed) == _indexes(name)
    )


def _indexes(name: str) -> list[str]:
    """The numbers and lone letters that tell `arm_1` from `arm_2`, and `BayA` from `BayB`."""
    return [word.lower() for word in _WORD.findall(name) if len(word) == 1 or word.isdigit()]


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that differs from `word` by a slip of the hand, or that `word` is the beginning of."""
    if len(word) > _LONGEST_WORD:
        return None
    typed = word.lower()
    allowed = min(len(typed) // 3, 2)
    best, fewest = None, allowed + 2
    for choice in choices:
        meant = choice.lower()
        slips = slips_between(typed, meant, allowed)
        is_close = slips <= allowed or (len(typed) > 2 and meant.startswith(typed))
        if is_close and slips < fewest:
            best, fewest = choice, slips
    return best


def is_slip_of(word: str, meant: str) -> bool:
    """Whether, case aside, one letter was added, dropped, changed or swapped with the next."""
    return slips_between(word.lower(), meant.lower(), 1) == 1


def similar(word: str, choices: Iterable[str], most: int = 1) -> list[str]:
    """The choices that resemble `word`, nearest first. It is more lenient than `closest`."""
    if len(word) > _LONGEST_WORD:
        return []
    others = [choice for choice in dict.fromkeys(choices) if choice != word and len(choice) <= _LONGEST_WORD]
    near = [choice for choice in others if choice.lower() == word.lower()]
    near += [choice for choice in others if max(len(word), len(choice)) > 1 and is_slip_of(word, choice)]
    if len(near) < most:
        lowered = {choice.lower(): choice for choice in others if choice not in near}
        near += [lowered[match] for match in get_close_matches(word.lower(), lowered, most, 0.75)]
    return near[:most]


def nearest_term(word: str, terms: Iterable[str], likeness: float = 0.7) -> str | None:
    """For the product's own lower-case terms, such as codes and settings, where whole words may be off."""
    return next(iter(get_close_matches(word[:_LONGEST_WORD].lower(), terms, 1, likeness)), None)


def respelling(finding: Finding, typed: str, word: str, is_preferred: bool) -> Fix:
    return Fix(f"Change '{typed}' to '{word}'", (Edit(finding.span, word),), is_preferred)


def suggested_fixes(text: str, finding: Finding) -> list[Fix]:
    """The unverified fix that writes the finding's suggestion, if it has one. `text` is the document's."""
    typed, word = finding.span.of(text), finding.suggestion
    return [respelling(finding, typed, word, is_typo(typed, word))] if word else []
