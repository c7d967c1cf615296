"""Finds recursion that no path leads out of."""

from collections.abc import Mapping, Sequence

from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.net.flow import Slot
from skillset_ls.languages.tdl.net.plan import Plan

RecursionCycle = list[tuple[str, Site]]
"""Tasks, each with the statement by which it starts the next."""


def endless_circles(
    plans: Mapping[str, Plan], targets: Mapping[str, Mapping[Slot, Sequence[str]]]
) -> list[RecursionCycle]:
    """`targets` gives the tasks that each statement may mean."""
    trapped = dict.fromkeys(plans)

    def recursive_starts(key: str) -> dict[Site, str]:
        plan = plans[key]
        return {
            node.site: keys[0]
            for node, child in plan.children.items()
            if (keys := targets[key].get(node.slot))
            and all(other in trapped for other in keys)
            and node in plan.flow.reached
            and not child.kills
        }

    def has_way_out(key: str) -> bool:
        flow, sites = plans[key].flow, recursive_starts(key)
        avoided = {node for node in plans[key].children if node.site in sites}
        return any(node.kind in ("end", "forever") for node in flow.after(flow.start, avoided))

    while free := [key for key in trapped if has_way_out(key)]:
        for key in free:
            del trapped[key]
    circles, seen = [], set()
    for key in trapped:
        way: dict[str, Site] = {}
        while key not in seen:
            seen.add(key)
            way[key], key = next(iter(recursive_starts(key).items()))
        if key in way:
            circles.append(list(way.items())[list(way).index(key) :])
    return circles
