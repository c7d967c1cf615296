"""The comments that add to a net, such as `@final`, in any format. docs/nets.md describes them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

from skillset_ls.languages.nets.draft import Comment, Directive, Draft
from skillset_ls.languages.nets.ends import read_marking
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.properties import read_fairness, read_property
from skillset_ls.languages.nets.scheduling import read_code, read_cores, read_deadline, read_unit
from skillset_ls.syntax.spelling import nearest_term
from skillset_ls.text.english import listed, quote
from skillset_ls.text.spans import Span

_DIRECTIVE = re.compile(r"(?:^|(?<=[\r\n]))[ \t]*@(allow(?![\w-])|\S+)([^\r\n]*)")
_DOCUMENTATION_TAG = re.compile(r"(authors?|brief|copyright|date|file|licen[cs]e|note|see|todo|version):?")


def _final(draft: Draft, directive: Directive) -> None:
    draft.final_markings.append(read_marking(draft, directive.argument, directive.span.end))


def _end(draft: Draft, directive: Directive) -> None:
    if directive.argument.strip():
        draft.ends.append(read_marking(draft, directive.argument, directive.span.end))
    else:
        draft.problems.ignored("'@end' needs a place after it, as in '@end docked'.", directive.span)


DIRECTIVES: dict[str, Callable[[Draft, Directive], None] | None] = {
    "allow": None,  # Suppressions read it.
    "page": None,  # The reader of `.net` files needs it before the nodes.
    "final": _final,
    "end": _end,
    "check": read_property,
    "fair": read_fairness,
    "code": read_code,
    "cores": read_cores,
    "unit": read_unit,
    "deadline": read_deadline,
}
"""What each does to its net. That has all its nodes and arcs by then, but is not finished."""


def directives_in(comments: Iterable[Comment], problems: Problems, *, pages: bool = False) -> list[Directive]:
    """The known ones. Any other gets a warning, as does `@page` in a format that has no use for it."""
    known = {name: apply for name, apply in DIRECTIVES.items() if pages or name != "page"}
    found = []
    for directive in (each for comment in comments if "@" in comment.body for each in _scan(comment)):
        if directive.name in known:
            found.append(directive)
        elif not _DOCUMENTATION_TAG.fullmatch(directive.name.lower()):
            problems.ignored(_complaint(directive.name, known), directive.span)
    return found


def apply_directives(draft: Draft, directives: Iterable[Directive]) -> None:
    for directive in directives:
        if apply := DIRECTIVES[directive.name]:
            apply(draft, directive)


def _scan(comment: Comment) -> Iterator[Directive]:
    for match in _DIRECTIVE.finditer(comment.body):
        span = Span(match.start(1) - 1, match.end(1)).shifted(comment.offset)
        yield Directive(match[1], span, match[2], comment.span)


def _complaint(name: str, known: Mapping[str, object]) -> str:
    if name == "page":
        return "'@page' has no effect here: only a .net file takes its pages from comments."
    guess = nearest_term(name, known)
    choices = listed((f"'@{each}'" for each in known), most=len(known))
    advice = f"Did you mean '@{guess}'?" if guess else f"A net knows {choices}."
    return f"{quote(f'@{name}')} is not understood, and has no effect. {advice}"
