"""Says what a spawn, a block or a constraint waits for."""

from collections.abc import Iterator

from skillset_ls.language.insight import Block
from skillset_ls.languages.tdl.model import Maximum, Site, Timed
from skillset_ls.languages.tdl.net.flag_rules import Blame
from skillset_ls.languages.tdl.net.lifecycle import TO_REACH, other_round
from skillset_ls.languages.tdl.net.plan import AppliedConstraint, Child, Plan, Wait
from skillset_ls.languages.tdl.net.translate import TaskNet
from skillset_ls.languages.tdl.net.traversal import is_flag, reference_of
from skillset_ls.text.english import listed, sentence


def describe_waits(net: TaskNet, site: Site) -> Iterator[Block]:
    plan, lines = net.plan, []
    is_constraint = False
    for child in net.children:
        waits = {wait.use: wait for wait in (*child.waits, *child.kills, *child.activations)}
        for use in child.uses:
            if site in (child.node.site, use.source.site, use.constraint.site):
                is_constraint = True
                lines.append(
                    _describe_wait(plan, child, waits[use]) if use in waits else _describe_other(child, use)
                )
    for node, needs in net.stops.values():
        lines += (n.link.text for n in needs if n.link and site in (node.site, n.link.site))
    own = (need.link for rule in net.rules for need in rule.needs if need.link)
    lines += (
        link.text for link in own if link.site == site and link.blame == Blame.FLAG and link.holder is None
    )
    text = list(dict.fromkeys(filter(None, lines)))
    if len(text) > 1:
        yield Block(["It waits as follows:"], [[sentence(line)] for line in text])
    elif text:
        yield Block([sentence(text[0])])
    elif is_constraint or any(child.node.site == site for child in net.children):
        yield Block(["It waits for no other task."])


def _describe_wait(plan: Plan, child: Child, wait: Wait) -> str:
    constraint = wait.use.constraint
    if not wait.options and isinstance(constraint, Timed):
        return (
            f"{child.shown} is never {constraint.kind}d by this where the round that it names does not come"
        )
    ways = []
    for option in wait.options:
        targets = (fact.node for fact in option.facts)
        names = list(dict.fromkeys(plan.shown(node) + other_round(child.node, node) for node in targets))
        ways.append(
            f"{listed(names, noun='tasks')} {TO_REACH[option.facts[0].milestone]}" if names else "nothing"
        )
    ways = list(dict.fromkeys(ways))
    awaited = " or for ".join(ways) + (", depending on the path taken" if len(ways) > 1 else "")
    is_delayed = isinstance(constraint, Timed) and constraint.delayed
    if isinstance(constraint, Timed) and not wait.holds:
        moment = "when its time comes" if is_delayed else "at once"
        if ways != ["nothing"]:
            moment = f"after waiting for {awaited}{', and then a delay' * is_delayed}"
        return f"{child.shown} is {constraint.kind}d {moment}"
    text = f"{child.shown} waits for {awaited}{', and then for a delay' * is_delayed}"
    if child.subtask.expands and wait.holds == ("execution",):
        return f"{text}. Its body may run earlier, but no Command below it"
    return text


def _describe_other(child: Child, use: AppliedConstraint) -> str:
    """Describes a constraint that names no task to wait for."""
    constraint, name = use.constraint, child.shown
    if reference := reference_of(constraint):
        if reference.kind == "previous" and (child.node.rounds or use.block):
            return ""
        if child.node.rounds and reference.indexes:
            return f"in a round that has no '{reference.text}' to wait for, {name} goes ahead"
        return f"{name} does not wait for '{reference.text}', since there is nothing of it to wait for here"
    if isinstance(constraint, Timed):
        return f"{name} waits for a time, which always comes"
    if isinstance(constraint, Maximum):
        noun = "activations" if constraint.kind == "activate" else "triggers"
        return f"{name} ends at its maximum number of {noun}"
    if is_flag(constraint, "expand first") and child.subtask.expands:
        return f"{name} must finish expanding before it executes"
    if is_flag(constraint, "delay expansion") and child.subtask.expands:
        return f"the body of {name} waits until it may execute"
    return ""
