"""New text, before it is known whether it gets lines of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from skillset_ls.languages.skillset.editing.layout_style import OWN_LINE, LayoutStyle


@dataclass(frozen=True, slots=True)
class Block:
    head: str
    items: Sequence["Fragment"]
    is_one_line: bool


Fragment = str | Block


def prefixed(keyword: str, fragment: Fragment) -> Fragment:
    if isinstance(fragment, str):
        return f"{keyword} {fragment}"
    return Block(f"{keyword} {fragment.head}", fragment.items, fragment.is_one_line)


def inline(fragments: Sequence[Fragment], padding: str) -> str:
    return " ".join(
        fragment if isinstance(fragment, str) else f"{fragment.head} {braced(fragment.items, padding)}"
        for fragment in fragments
    )


def braced(fragments: Sequence[Fragment], padding: str) -> str:
    return f"{{{padding}{inline(fragments, padding)}{padding}}}" if fragments else f"{{{padding}}}"


def lines(fragment: Fragment, style: LayoutStyle) -> list[str]:
    if isinstance(fragment, str):
        return [fragment]
    if fragment.is_one_line or not fragment.items:
        return [inline([fragment], style.padding)]
    gap = style.before_brace
    opening = [fragment.head, "{"] if gap == OWN_LINE else [f"{fragment.head}{gap}{{"]
    return [*opening, *(style.indent + line for item in fragment.items for line in lines(item, style)), "}"]
