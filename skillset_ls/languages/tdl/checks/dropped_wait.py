"""`dropped-wait`: a constraint names a task that may not be spawned, and the runtime then drops it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from skillset_ls.languages.tdl.checks.context import Context, Diagnosis, DroppedWait
from skillset_ls.languages.tdl.model import Constrain, Constraint, Index, Reference, Site, Spawn, Timed
from skillset_ls.languages.tdl.net.flow import ControlFlow, Node
from skillset_ls.languages.tdl.net.plan import Plan
from skillset_ls.languages.tdl.net.traversal import reference_of, references_of, statements_of
from skillset_ls.languages.tdl.rules import DROPPED_WAIT
from skillset_ls.text.english import sentence


class _NamedTarget(NamedTuple):
    constraint: Constraint
    reference: Reference
    anchor: Node
    """Where control is when the constraint takes effect."""
    target: Node


def dropped_waits(context: Context) -> Iterator[Diagnosis]:
    if not any(r.kind == "unit" for s in statements_of(context.task.model) for r in references_of(s)):
        return
    plan = context.plan
    reported: set[Site] = set()
    for holder, namings in _named_targets(plan).items():
        risky = [naming for naming in namings if _can_skip(plan.flow, naming.anchor, {naming.target})]
        # Naming a task of every branch is the way to wait for whichever is taken.
        ordering = {naming.target for naming in risky if _action(naming.constraint) == "wait"}
        for naming in risky:
            site, action = naming.constraint.site, _action(naming.constraint)
            targets = ordering if action == "wait" else {naming.target}
            if site not in reported and _can_skip(plan.flow, naming.anchor, targets):
                reported.add(site)
                yield _diagnosis(context, holder, naming)


def _named_targets(plan: Plan) -> dict[Node | None, list[_NamedTarget]]:
    """Keyed by the spawn that waits, or None for the body. A set of rounds may be empty, and is left out."""
    namings: dict[Node | None, list[_NamedTarget]] = defaultdict(list)

    def add(holder: Node | None, constraint: Constraint, reference: Reference | None, anchor: Node) -> None:
        if reference and reference.kind == "unit" and set(reference.indexes) <= {Index("relative")}:
            for target in plan.units(reference, anchor):
                if (
                    len(target.rounds) == len(reference.indexes)
                    and target.rounds == anchor.rounds[: len(target.rounds)]
                ):
                    namings[holder].append(_NamedTarget(constraint, reference, anchor, target))

    for node in plan.flow.nodes:
        if node in plan.flow.reached and (child := plan.children.get(node)):
            for wait in (*child.waits, *child.kills, *child.activations):
                constraint = wait.use.constraint
                add(node, constraint, reference_of(constraint), wait.use.statement or node)
        elif node in plan.flow.reached and node.kind == "wait" and isinstance(node.statement, Constrain):
            add(None, node.statement.constraint, node.statement.subject, node)
    return namings


def _can_skip(flow: ControlFlow, anchor: Node, targets: Collection[Node]) -> bool:
    """Whether a path through `anchor` passes over all the targets."""
    if anchor in targets or flow.start not in flow.before(anchor, targets):
        return False
    last = max(target.position for target in targets)
    avoided = {*targets, *(node for node in flow.nodes if node.kind == "exit")}
    return last < anchor.position or any(node.position > last for node in flow.after(anchor, avoided))


def _action(constraint: Constraint) -> str:
    return constraint.kind if isinstance(constraint, Timed) and constraint.kind != "disable" else "wait"


def _diagnosis(context: Context, holder: Node | None, naming: _NamedTarget) -> Diagnosis:
    plan, target, action = context.plan, naming.target, _action(naming.constraint)
    waiter = plan.shown(holder) if holder else "the body"
    is_spawn = isinstance(target.statement, Spawn)
    named = plan.shown(target) if is_spawn else f"the block '{naming.reference.text}'"
    is_forward = target.position > naming.anchor.position
    result = f"the runtime silently drops this constraint, and {waiter} goes ahead without waiting"
    if action != "wait":
        result = (
            f"{waiter} is never {action}d by this" if is_forward else f"{waiter} is {action}d without waiting"
        )
    spawns = {node for node in plan.children if isinstance(node.statement, Spawn)}
    last = plan.flow.before(naming.anchor, spawns) & spawns
    # A spawn before the branch would become a new wait, which the author may not want.
    on_its_paths = plan.flow.after(target, {naming.anchor}) | plan.flow.before(target)
    is_last = target in last and on_its_paths.isdisjoint(last) and not naming.anchor.blocks
    is_never = target not in (plan.flow.after if is_forward else plan.flow.before)(naming.anchor)
    claim = f"is never {'spawned' if is_spawn else 'run'} on a path through here, so"
    if not is_never:
        claim = f"is not {'spawned' if is_spawn else 'run'} on every path. When it is skipped,"
    message = sentence(f"{named} {claim} {result}")
    if action == "wait" and holder and not is_forward:
        message += " Name a task of each branch, or use 'previous'."
    site = naming.constraint.site
    related = [(f"{named} can be skipped", target.site)]
    cause = DroppedWait(site, is_last) if holder and not is_forward and is_spawn else None
    return context.diagnosis(DROPPED_WAIT, message, site, related, cause=cause)
