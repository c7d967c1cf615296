"""Sets up the symbolic search of a task's net."""

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.encoding import Encoding
from skillset_ls.engine.symbolic.ordering import variable_order
from skillset_ls.engine.symbolic.sweep import SweptSpace
from skillset_ls.languages.tdl.net.flag_rules import BODY, OWN, owner_of
from skillset_ls.languages.tdl.net.translate import TaskNet

_FEW_CHILDREN = 8
"""Up to this many children do well in the order of the text."""


def task_space(net: TaskNet, budget: Budget) -> SweptSpace:
    racers = {owner_of(flag) for flag in net.stalls}
    racers |= {child.name for child in net.children if child.kills or child.activations}
    racing = {step.id for step in net.folded.steps if owner_of(step.id) in racers}
    return SweptSpace(
        net.folded, Encoding(net.folded, budget, _order(net, budget)), BODY, racing, net.repeats
    )


def _order(net: TaskNet, budget: Budget) -> list[str]:
    """Orders whole children by who waits for whom. Ordered one by one, a child's flags end up far apart."""
    children = [child.name for child in net.plan.children.values()]
    ties = [
        dict.fromkeys(name for atom in rule.atoms if (name := owner_of(atom.variable)) != OWN)
        for rule in net.rules
        if owner_of(rule.flag) != OWN
    ]
    if len(children) > _FEW_CHILDREN and any(len(tie) > 1 for tie in ties):
        children = variable_order(children, [list(tie) for tie in ties], budget)
    rank = {name: index for index, name in enumerate(children)}
    order = sorted(net.folded.variables, key=lambda v: (rank.get(owner_of(v.name), -1), v.initial == "no"))
    return [variable.name for variable in order]
