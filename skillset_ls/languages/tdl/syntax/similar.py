"""What the user probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

from skillset_ls.syntax.spelling import slips_between

_LONGEST_WORD = 80


def is_slip_of(word: str, meant: str) -> bool:
    """They differ by one letter that was added, dropped, changed or swapped with the next. Case aside."""
    return slips_between(word.lower(), meant.lower(), 1) == 1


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
