"""What the user probably meant."""

from collections.abc import Iterable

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


def slips_between(a: str, b: str, allowed: int) -> int:
    """Letters added, dropped, changed or swapped; `allowed + 1` if there are more than `allowed`."""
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
