"""New text, before it is known whether it gets lines of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from skillset_ls.languages.skillset.editing.layout_style import OWN_LINE, LayoutStyle


@dataclass(frozen=True, slots=True)
class Block:
    head: str
    items: Sequence["Phrase"]
    is_one_line: bool


Phrase = str | Block


def prefixed(keyword: str, phrase: Phrase) -> Phrase:
    if isinstance(phrase, str):
        return f"{keyword} {phrase}"
    return Block(f"{keyword} {phrase.head}", phrase.items, phrase.is_one_line)


def inline(phrases: Sequence[Phrase], padding: str) -> str:
    return " ".join(
        phrase if isinstance(phrase, str) else f"{phrase.head} {braced(phrase.items, padding)}"
        for phrase in phrases
    )


def braced(phrases: Sequence[Phrase], padding: str) -> str:
    return f"{{{padding}{inline(phrases, padding)}{padding}}}" if phrases else f"{{{padding}}}"


def lines(phrase: Phrase, habits: LayoutStyle) -> list[str]:
    if isinstance(phrase, str):
        return [phrase]
    if phrase.is_one_line or not phrase.items:
        return [inline([phrase], habits.padding)]
    gap = habits.before_brace
    opening = [phrase.head, "{"] if gap == OWN_LINE else [f"{phrase.head}{gap}{{"]
    return [*opening, *(habits.indent + line for item in phrase.items for line in lines(item, habits)), "}"]
