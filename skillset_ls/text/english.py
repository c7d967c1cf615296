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


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}..."


def quote(text: str, longest: int = 60) -> str:
    """Any text of the user's as a message shows it: short, printable and on one line."""
    if len(text) == 1 and not text.isprintable():
        return f"the character U+{ord(text):04X}"
    line = shortened(" ".join(text.split()), longest)
    return "'" + "".join(c if c.isprintable() else f"\\u{ord(c):04x}" for c in line) + "'"


def quoted(names: Iterable[str]) -> list[str]:
    """Names that are known to be plain, each in quotes and in full."""
    return [f"'{name}'" for name in names]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeio' else 'a'} {noun}"


def capitalised(phrase: str) -> str:
    """Unlike `str.capitalize`, it leaves the case of names as it is."""
    return phrase[:1].upper() + phrase[1:]


def sentence(clause: str) -> str:
    return f"{capitalised(clause)}."


def did_you_mean(guess: str | None) -> str:
    """A sentence to append to a message, with its leading space. Empty if there is no guess."""
    return f" Did you mean '{guess}'?" if guess else ""
