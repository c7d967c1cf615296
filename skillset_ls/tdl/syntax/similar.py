"""What the user probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_WORD = 80


def is_slip_of(word: str, meant: str) -> bool:
    """They differ by one letter that was added, dropped, changed or swapped with the next. Case aside."""
    a, b = word.lower(), meant.lower()
    if a == b or abs(len(a) - len(b)) > 1:
        return False
    at = next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[at:], b[at:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def similar(word: str, choices: Iterable[str], most: int = 1) -> list[str]:
    """Nearest first."""
    if len(word) > _LONGEST_WORD:
        return []
    others = [choice for choice in dict.fromkeys(choices) if choice != word and len(choice) <= _LONGEST_WORD]
    near = [choice for choice in others if choice.lower() == word.lower()]
    near += [choice for choice in others if max(len(word), len(choice)) > 1 and is_slip_of(word, choice)]
    if len(near) < most:
        lowered = {choice.lower(): choice for choice in others if choice not in near}
        near += [lowered[match] for match in get_close_matches(word.lower(), lowered, most, 0.75)]
    return near[:most]
