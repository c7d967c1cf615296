"""Small helpers for messages."""

from collections.abc import Iterable


def listed(items: Iterable[str], conjunction: str = "and", *, most: int = 4, noun: str = "") -> str:
    """`a, b and c`; past `most` items, `a, b, c and 5 more skills` for the plural noun `skills`."""
    shown = list(items)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more {noun}".rstrip()]
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {conjunction} {shown[-1]}"


def quoted(names: Iterable[str]) -> list[str]:
    return [f"'{name}'" for name in names]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
