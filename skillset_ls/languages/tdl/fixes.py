"""Edits that may mend a finding, the least invasive first. None is verified yet."""

from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

from skillset_ls.diagnostics.findings import Fix
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis, DroppedWait
from skillset_ls.languages.tdl.editing import adding, removing, retargeting
from skillset_ls.languages.tdl.hierarchy.outcome import Blocker, WaitCycle
from skillset_ls.languages.tdl.model import Sequential, Site, Spawn
from skillset_ls.languages.tdl.net.flag_rules import Blame, Link
from skillset_ls.languages.tdl.net.traversal import constraints_of, reference_of, statements_of
from skillset_ls.text.spans import Edit

_MOST_TARGETS = 2


def proposals(context: Context, diagnosis: Diagnosis) -> Iterator[Fix]:
    """An edit of an imported file is never preferred, since other programs may use that file."""
    file = context.task.file
    for fix in _proposals(context, diagnosis):
        edits = tuple(Edit(span.in_file(file), text) for span, text in fix.edits)
        yield Fix(f"{fix.title} in '{file.path.name}'", edits) if file else fix


def _proposals(context: Context, diagnosis: Diagnosis) -> Iterator[Fix]:
    cause = diagnosis.cause
    if isinstance(cause, WaitCycle):
        yield from _cycle_fixes(context, cause)
    elif isinstance(cause, Blocker):
        yield from _termination_fixes(context, cause)
        yield from (_removal(context, link) for link in cause.links)
    elif isinstance(cause, DroppedWait) and cause.is_last and _is_covered(context, cause.site):
        title = f"Remove {context.quote(cause.site)}, which 'previous' covers"
        yield Fix(title, removing(context.task.tree, context.task.places[cause.site]), True)
    elif isinstance(cause, DroppedWait):
        edits = retargeting(context.task.places[cause.site], "previous")
        yield Fix("Wait for 'previous', whichever task that is", edits, cause.is_last)


def _is_covered(context: Context, site: Site) -> bool:
    """Whether the same spawn waits for `previous` in the same way."""
    for spawn in statements_of(context.task.model):
        waits = [c for c in constraints_of(spawn) if isinstance(c, Sequential)]
        covered = {wait.aspect for wait in waits if wait.reference.kind == "previous"}
        if isinstance(spawn, Spawn) and any(wait.site == site and wait.aspect in covered for wait in waits):
            return True
    return False


def _cycle_fixes(context: Context, cycle: WaitCycle) -> Iterator[Fix]:
    """A lone wait against the order of the text is the mistake: without it, the tasks run as written."""
    culprit, *others = cycle.links
    is_lone = culprit.blame == Blame.FORWARD and all(link.blame < Blame.FLAG for link in others)
    earlier = []
    if culprit.blame == Blame.FORWARD and culprit.site is not None and culprit.holder is not None:
        earlier = [
            Fix(f"Wait for '{name}' instead", retargeting(context.task.places[culprit.site], name))
            for name in _names_before(context, culprit.holder)
        ]
    yield _removal(context, culprit, is_lone)
    yield from earlier[:1]
    yield from (_removal(context, link) for link in others if link.blame)
    yield from earlier[1:_MOST_TARGETS]


def _removal(context: Context, link: Link, preferred: bool = False) -> Fix:
    edits = () if link.site is None else removing(context.task.tree, context.task.places[link.site])
    children = context.plan.children.values()
    holder = next((f" from {child.shown}" for child in children if child.node.site == link.holder), "")
    is_shared = len({c.node.site for c in children for use in c.uses if use.constraint.site == link.site}) > 1
    return Fix(
        f"Remove {context.quote(link.site)}{'' if is_shared else holder}", edits, preferred and not is_shared
    )


def _names(context: Context) -> dict[Site, str]:
    """The name by which a constraint can refer to each spawn, for those that have one."""
    spawns = [statement for statement in statements_of(context.task.model) if isinstance(statement, Spawn)]
    counts = Counter(spawn.callee.name for spawn in spawns)
    return {
        spawn.site: spawn.labels[0] if spawn.labels else spawn.callee.name.rpartition("::")[2]
        for spawn in spawns
        if spawn.labels or counts[spawn.callee.name] == 1
    }


def _names_before(context: Context, site: Site) -> list[str]:
    """The names of the earlier spawns, nearest first, back to one that this spawn waits for already."""
    names, order = _names(context), list(dict.fromkeys(node.site for node in context.plan.children))
    uses = (use for child in context.plan.children.values() if child.node.site == site for use in child.uses)
    named = {reference.unit for use in uses if (reference := reference_of(use.constraint))}
    earlier = reversed(order[: order.index(site)])
    return [names.get(other, "previous") for other in takewhile(lambda other: other not in named, earlier)]


def _termination_fixes(context: Context, blocker: Blocker) -> Iterator[Fix]:
    child = next((c for c in context.plan.children.values() if c.node.site == blocker.site), None)
    if child is None:
        return

    def bounded(title: str, constraint: str) -> Fix:
        return Fix(f"{title} ({constraint})", adding(context.task.places[blocker.site], constraint))

    if child.subtask.triggers:
        yield bounded(f"End {child.shown} at its first trigger", "maximum trigger 1")
    if child.subtask.kind == "monitor":
        yield bounded(f"End {child.shown} after one activation", "maximum activate 1")
    waiting = {blocker.site, *(victim.site for victim in blocker.victims)}
    others = sorted(_names(context).items(), key=lambda item: abs(item[0] - blocker.site))
    for name in [name for site, name in others if site not in waiting][:1]:
        yield bounded(f"End {child.shown} when '{name}' completes", f"terminate at {name} completed")
    yield bounded(f"End {child.shown} after a minute", "terminate in 0:1:0")
