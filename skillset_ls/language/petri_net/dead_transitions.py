"""One finding for each cause of dead transitions. Those that starve behind another are listed with it."""

from collections.abc import Collection, Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import DEAD_TRANSITION
from skillset_ls.language.petri_net.faults import net_finding
from skillset_ls.language.petri_net.phrases import Phrases
from skillset_ls.petri.net import Arc
from skillset_ls.text.english import counted


def dead_transitions(words: Phrases, names: Collection[str]) -> Iterator[Finding]:
    dead = set(names)
    ordered = [name for name in words.transitions if name in dead]
    fillers: dict[str, list[str]] = {}
    for transition in words.net.transitions:
        for place, change in transition.changes.items():
            if change > 0:
                fillers.setdefault(place, []).append(transition.name)
    dry = {place for place in words.initial if dead.issuperset(fillers.get(place, ()))}
    lacks = {name: arc for name in ordered if (arc := _lack(words, name, dry, fillers))}
    starved: dict[str, list[str]] = {}
    for name, arc in lacks.items():
        starved.setdefault(arc.place, []).append(name)
    # What is left after the true causes waits in a circle that holds no token.
    causes_first = sorted(ordered, key=lambda name: name in lacks and lacks[name].place in fillers)
    for name in causes_first:
        if name not in dead:
            continue
        dead.remove(name)
        group = [name]
        for member in group:
            places = [place for place, _ in words.transitions[member].outputs]
            for place in [lacks[member].place, *places] if member in lacks else places:
                followers = [other for other in starved.pop(place, ()) if other in dead]
                dead.difference_update(followers)
                group += followers
        message = f"{words.with_page(name)} can never fire: {_reason(words, name, lacks.get(name), fillers)}."
        if others := group[1:]:
            message += f" So {counted(len(others), 'more transition')} cannot either."
        related = [
            words.note(other, f"never gets {words.at_least(*lacks[other])}", shares_fault=True)
            for other in others
        ]
        yield net_finding(words, DEAD_TRANSITION, message, words.sites[name].span, related, about=name)


def _lack(words: Phrases, name: str, dry: set[str], fillers: dict[str, list[str]]) -> Arc | None:
    """An arc from a place that starts with too few tokens, and gains none."""
    needs = words.transitions[name].needs
    lacks = (arc for arc in needs if arc.place in dry and words.initial[arc.place] < arc.weight)
    return min(lacks, key=lambda arc: arc.place in fillers, default=None)


def _reason(words: Phrases, name: str, lack: Arc | None, fillers: dict[str, list[str]]) -> str:
    if lack:
        held = words.initial[lack.place]
        start = f"starts with {held:,}" if held else "starts empty"
        source = "only transitions that never fire fill it" if lack.place in fillers else "nothing fills it"
        return f"it needs {words.at_least(*lack)}, which {start}, and {source}"
    transition = words.transitions[name]
    needs = [words.at_least(*arc) for arc in transition.needs]
    needs += (words.fewer_than(*arc) for arc in transition.inhibitors)
    wanted = " and ".join(needs) if 0 < len(needs) <= 3 else "all that it needs"
    low, _, excludes_low, _ = transition.interval
    if low or excludes_low:
        how_long = f"{'more than' if excludes_low else 'as long as'} {counted(low, 'time unit')}"
        return f"the net never has {wanted} for {how_long}"
    if any(name in priority.lower for priority in words.net.priorities):
        if not needs:
            return "a transition of higher priority can always fire"
        return f"the net never has {wanted} while no transition of higher priority can fire"
    timing = "with these intervals, " if words.net.is_timed else ""
    return f"{timing}the net never has {wanted}{' at once' if len(needs) > 1 else ''}"
