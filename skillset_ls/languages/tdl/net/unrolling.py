"""How many rounds of each loop the net holds. They overlap as they do at run time."""

from typing import NamedTuple

from skillset_ls.languages.tdl.model import Body, Call, HelperCall, If, Loop, Site, Spawn, Switch, Task, With
from skillset_ls.languages.tdl.net.traversal import references_of, statements_in, statements_of

MOST_ROUNDS = 4
_MOST_COPIES = 48
"""The most spawns in one unrolled loop nest. Past this it gets fewer rounds than its constraints need."""


class Rounds(NamedTuple):
    held: int
    needed: int
    real: int | None
    """How many rounds the loop makes at run time, if that is known."""


def rounds_of(task: Task) -> dict[Site, Rounds]:
    references = [reference for statement in statements_of(task) for reference in references_of(statement)]
    rounds: dict[Site, Rounds] = {}

    def needed(loop: Loop, depth: int, in_ordered_block: bool) -> int:
        inside = list(statements_in(loop.body))
        if loop.constant is False or loop.count == 1 or not any(isinstance(s, Spawn) for s in inside):
            return 1
        sites = {statement.site for statement in inside}
        inward = [reference for reference in references if reference.unit in sites]
        if not (in_ordered_block or inward or any(map(references_of, inside))):
            return 1
        indexes = [reference.indexes[depth] for reference in inward if depth < len(reference.indexes)]
        ahead = sum(index.value for index in indexes if index.kind == "relative" and index.value > 0)
        behind = max((-index.value for index in indexes if index.kind == "relative"), default=0)
        named = [index.value for index in indexes if index.kind == "absolute"]
        highest = max((value for value in named if loop.count is None or value < loop.count), default=0)
        # A cycle that leaves the loop can come back through another branch, taken in another round.
        branches = sum(
            any(reference.kind == "unit" and reference.unit not in sites for reference in references_of(part))
            for statement in inside
            if isinstance(statement, If | Switch)
            for part in _direct_parts(statement)
        )
        wanted = max(2, 1 + ahead + highest, 1 + behind, branches if inward else 0)
        # The highest round that is named must not pass for the last one, if it is not.
        return min(wanted + bool(named), loop.count) if loop.count else wanted

    def copies(body: Body, depth: int, in_ordered_block: bool) -> int:
        total = 0
        for statement in body:
            if isinstance(statement, Loop):
                each = copies(statement.body, depth + 1, in_ordered_block)
                wanted = needed(statement, depth, in_ordered_block)
                held = max(1, min(wanted, MOST_ROUNDS, _MOST_COPIES // max(each, 1)))
                rounds[statement.site] = Rounds(held, wanted, statement.count)
                total += each * held
            elif isinstance(statement, If):
                total += copies(statement.then + statement.otherwise, depth, in_ordered_block)
            elif isinstance(statement, With | Switch):
                total += copies(statement.body, depth, in_ordered_block or bool(references_of(statement)))
            else:
                total += isinstance(statement, Spawn | Call | HelperCall)
        return total

    for body in (task.body, *task.resumes):
        copies(body, 0, False)
    return rounds


def _direct_parts(branching: If | Switch) -> Body:
    return branching.then + branching.otherwise if isinstance(branching, If) else branching.body
