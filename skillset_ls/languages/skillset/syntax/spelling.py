"""What the user probably meant."""

from collections.abc import Iterable

from skillset_ls.syntax.spelling import slips_between

_LONGEST_WORD = 80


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
