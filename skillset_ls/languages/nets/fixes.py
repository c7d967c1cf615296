"""The quick fixes of a deadlock: they declare its marking as final, in a comment or in the configuration."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import Options
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.project_file import adding_entries, toml_string
from skillset_ls.languages.nets import FINAL
from skillset_ls.petri.firing import TokenGame
from skillset_ls.text.spans import Edit, SourceFile, line_end_of

_MOST_PLACES = 20
"""Nobody means a net to end with tokens in more places than this."""
_BARE = re.compile(r"[^\s*{}#]+")

Marking = Mapping[str, int]


def markings_to_declare(located: LocatedNet, finding: Finding) -> list[Marking]:
    """The marking of the deadlock, after any that would stop being final once one is declared."""
    game = TokenGame.of(located.net)
    stop = game.markings_along(step.step for step in finding.trace)[-1]
    marking = {place: tokens for place, tokens in game.tokens(stop).items() if tokens}
    # A net whose every token is still wanted is stuck, and it is bad advice to call that an end.
    wanted = {place for transition in located.net.transitions for place, _ in transition.needs}
    is_waiting = bool(marking) and wanted.issuperset(marking) and located.kind != "plan"
    if not finding.trace or is_waiting or len(marking) > _MOST_PLACES:
        return []
    return [*({sink: 1} for sink in located.implied_ends if located.kind == "workflow"), marking]


def declares(before: LocatedNet, after: LocatedNet, markings: list[Marking]) -> bool:
    """Whether these are final now, and nothing else has changed. The net then needs no new check."""

    def finals(located: LocatedNet) -> set[frozenset[tuple[str, int]]]:
        return {frozenset((p.name, p.tokens) for p in final) for final in located.net.final_markings}

    return (
        after.is_valid
        and finals(after) == finals(before) | {frozenset(marking.items()) for marking in markings}
        and replace(after.net, final_markings=()) == replace(before.net, final_markings=())
    )


def comment_fix(located: LocatedNet, markings: list[Marking], text: str, *, is_xml: bool) -> Fix:
    form = "<!-- {} -->" if is_xml else "# {}"
    comments = [form.format(f"@final {_written(located, marking)}".rstrip()) for marking in markings]
    start, line_end = located.site.extent.start, line_end_of(text)
    if is_xml:
        before = text[max(text.rfind("\n", 0, start), text.rfind("\r", 0, start)) + 1 : start]
        gap = "" if before.strip() else line_end + before
        edit = Edit.insertion(start, "".join(comment + gap for comment in comments))
    else:
        gap = "" if text.endswith(("\r", "\n")) else line_end
        edit = Edit.insertion(len(text), gap + "".join(comment + line_end for comment in comments))
    return Fix(f"Declare this end in a comment: {comments[-1]}", (edit,))


def configuration_fixes(
    located: LocatedNet, markings: list[Marking], options: Options, file: SourceFile | None
) -> Iterator[tuple[Fix, Options]]:
    """The fix, if there is a file for it, with the options that the net would then have."""
    if file is None or not (key := replace(options, configuration=file.path).key_of_file):
        return
    values = [_written(located, marking) for marking in markings]
    if edit := adding_entries(file, FINAL, key, values):
        table = options.tables.get(FINAL.name, {})
        tables = {**options.tables, FINAL.name: {**table, key: (*values, *table.get(key, ()))}}
        entry = f"{toml_string(key)} = [{toml_string(values[-1])}]"
        title = f"Declare this end in {file.path.name}, under [{FINAL.name}]: {entry}"
        yield Fix(title, (edit,)), replace(options, configuration=file.path, tables=tables)


def _written(located: LocatedNet, marking: Marking) -> str:
    def word(place: str, tokens: int) -> str:
        site = located.nodes[place]
        # The id stands in for a name that is not unique, or that no XML comment can hold.
        name = site.label if site.label == place and "--" not in place else site.id
        name = name if _BARE.fullmatch(name) else "{" + re.sub(r"[{}\\]", r"\\\g<0>", name) + "}"
        return name if tokens == 1 else f"{name}*{tokens}"

    return " ".join(word(place, tokens) for place, tokens in marking.items())
