"""The order of a task's variables in the decision diagrams.

The engine orders variables one by one, and the steps that join or skip many children mislead it: a child's
flags end up far apart. So it orders whole children, by who waits for whom, under the task's own variables.
"""

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.encoding import Encoding
from skillset_ls.engine.symbolic.ordering import variable_order
from skillset_ls.languages.tdl.net.flag_rules import OWN, owner_of
from skillset_ls.languages.tdl.net.translate import TaskNet

_FEW_CHILDREN = 8
"""So few do well in the order of the text."""


def encoding_of(net: TaskNet, budget: Budget) -> Encoding:
    variables = net.folded.variables
    children = [child.name for child in net.plan.children.values()]
    ties = [
        dict.fromkeys(name for atom in rule.atoms if (name := owner_of(atom.variable)) != OWN)
        for rule in net.rules
        if owner_of(rule.flag) != OWN
    ]
    if len(children) > _FEW_CHILDREN and any(len(tie) > 1 for tie in ties):
        children = variable_order(children, [list(tie) for tie in ties], budget)
    rank = {name: index for index, name in enumerate(children)}
    order = sorted(variables, key=lambda v: (rank.get(owner_of(v.name), -1), v.initial == "no"))
    return Encoding(net.folded, budget, [variable.name for variable in order])
