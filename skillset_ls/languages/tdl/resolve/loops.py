"""The little that is read of C++ conditions and indexes."""

import operator
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Index
from skillset_ls.languages.tdl.syntax.tree import Node, Token

_TRUTHS = {"true": True, "TRUE": True, "false": False, "FALSE": False}
_INTEGER = re.compile(r"(-?(?:0|[1-9][0-9]{0,17}))[uUlL]{0,3}")
_OFFSET = re.compile(r"(\w+)([+-][0-9]{1,9})?")
_COMPARISON = re.compile(r"(\w+)(<=|>=|!=|<|>)(.+)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "!=": operator.ne}


class LoopCounter(NamedTuple):
    """A variable that goes up by one in each iteration."""

    name: str
    first: int


class LoopHeader(NamedTuple):
    constant: bool | None = None
    runs_first: bool = False
    counter: LoopCounter | None = None
    condition_start: int = 0
    step_start: int | None = None
    """What lies before the condition runs once, and what lies in the step runs after each iteration."""
    rounds: int | None = None


def integer(text: str) -> int | None:
    match = _INTEGER.fullmatch(text)
    return int(match[1]) if match else None


def truth(tokens: Sequence[Token]) -> bool | None:
    if len(tokens) != 1:
        return None
    value = integer(tokens[0].text)
    return _TRUTHS.get(tokens[0].text) if value is None else bool(value)


def header_of(keyword: str, group: Node) -> LoopHeader:
    tokens = group.tokens[1:-1]
    if keyword != "for":
        return LoopHeader(truth(tokens), keyword == "do")
    cuts = [index for index, token in enumerate(tokens) if token.kind == ";"]
    if len(cuts) != 2:
        return LoopHeader(condition_start=group.end)
    start, condition, step = tokens[: cuts[0]], tokens[cuts[0] + 1 : cuts[1]], tokens[cuts[1] + 1 :]
    header = LoopHeader(
        truth(condition) if condition else True, False, None, *(tokens[cut].start for cut in cuts)
    )
    equals = next((index for index, token in enumerate(start) if token.kind == "="), 0)
    first = integer(_joined(start[equals + 1 :])) if equals else None
    if first is None:
        return header
    name = start[equals - 1].text
    if _joined(step) in (f"{name}++", f"++{name}", f"{name}+=1", f"{name}={name}+1"):
        header = header._replace(counter=LoopCounter(name, first))
    match = _COMPARISON.fullmatch(_joined(condition))
    if match and match[1] == name and (bound := integer(match[3])) is not None:
        header = header._replace(runs_first=_OPERATORS[match[2]](first, bound))
        if header.counter and match[2] in ("<", "<=", "!=") and bound >= first + (match[2] != "<="):
            header = header._replace(rounds=bound - first + (match[2] == "<="))
    return header


def only_counts(counter: LoopCounter, body: Iterable[Token]) -> bool:
    """Whether the loop's body leaves its counter alone, as far as its own text shows."""
    text, name = " ".join([token.text for token in body]), re.escape(counter.name)
    steps = r"\+ ?\+|- ?-"
    return not re.search(rf"(?:{steps}|[(,=] &) {name}\b|\b{name} (?:{steps}|[-+*/%]? ?=(?! ?=))", text)


def index_of(node: Node, shared: LoopHeader | None) -> Index:
    """`shared` is the loop that the index counts, if the reference lies in it too."""
    text = _joined(node.tokens[1:-1])
    if (value := integer(text)) is not None:
        return Index("absolute", value)
    if shared and text == ".":
        return Index("relative")
    match = _OFFSET.fullmatch(text)
    if shared and shared.counter and match and match[1] == shared.counter.name:
        return Index("relative", shared.counter.first + int(match[2] or 0))
    return Index("unknown")


def _joined(tokens: Sequence[Token]) -> str:
    return "".join([token.text for token in tokens])
