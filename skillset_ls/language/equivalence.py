"""Carries a position over to the same words in another layout."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from skillset_ls.text.spans import Span


def respaced(offset: int, old: Sequence[Span], new: Sequence[Span], *, is_end: bool) -> int:
    """Where two words touch, an end belongs to the first and a start to the second."""
    at = (bisect_left if is_end else bisect_right)(old, offset, key=lambda word: word.start) - 1
    return min(new[at].start + offset - old[at].start, new[at].end) if at >= 0 else 0
