"""ProM's additions: a module around a net, and the priorities of its stochastic nets."""

from collections.abc import Mapping

from skillset_ls.languages.nets.draft import Draft, Node
from skillset_ls.languages.nets.pnml.vocabulary import tool_specific
from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems

_WRAPPED = ("net", "finalmarkings", "name", "graphics", "toolspecific")
_TIMED = -1


def unwrap_modules(root: Element, problems: Problems) -> bool:
    """Replaces each module by its net, which takes its final markings. False if one does more than wrap."""
    for index, module in enumerate(root.children):
        if module.tag != "module":
            continue
        nets = list(module.all("net"))
        has_more = any(c.tag not in _WRAPPED and (c.children or c.attributes) for c in module.children)
        if len(nets) != 1 or has_more:
            problems.refuse("PNML modules that do more than wrap one net", module.opening)
            return False
        nets[0].children += module.all("finalmarkings")
        root.children[index] = nets[0]
    return True


def apply_priorities(draft: Draft, elements: Mapping[Node, Element]) -> None:
    """Immediate transitions go before timed ones, and among them the higher priority goes first."""
    levels: dict[int, list[Node]] = {}
    timed_priorities = set()
    for transition in draft.transitions:
        if parts := tool_specific(elements[transition], "StochasticPetriNet"):
            values = {part.get("key"): part.text.strip() for part in parts}
            priority = values.get("priority") or "0"
            if values.get("distributionType", "").upper() == "IMMEDIATE":
                level = draft.problems.number(priority, transition.span, "A priority")
            else:
                level = _TIMED
                timed_priorities.add(priority)
                if len(timed_priorities) > 1:
                    feature = "Priorities among the timed transitions of ProM's stochastic nets"
                    draft.problems.refuse(feature, transition.span, "Give them all the same priority.")
            levels.setdefault(level, []).append(transition)
    draft.rank(levels)
