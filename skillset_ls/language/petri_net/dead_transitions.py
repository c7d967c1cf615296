"""One finding for each cause of dead transitions. Those that share it or starve behind it are listed."""

from collections.abc import Collection, Iterator, Mapping

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import DEAD_TRANSITION
from skillset_ls.engine.verdicts import Clash
from skillset_ls.language.petri_net.faults import net_finding
from skillset_ls.language.petri_net.phrases import Phrases
from skillset_ls.petri.net import Arc
from skillset_ls.text.english import counted, listed

_MOST_NAMED = 6


def dead_transitions(
    words: Phrases, names: Collection[str], clashes: Mapping[str, Clash]
) -> Iterator[Finding]:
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
    reasons = {name: _reason(words, name, clashes.get(name)) for name in ordered if name not in lacks}
    # A reason that names no arc may be the same in words only.
    causes = {name: (why, clashes.get(name) or _arcs(words, name)) for name, why in reasons.items()}
    sharing: dict[tuple[str, Clash], list[str]] = {}
    for name, cause in causes.items():
        sharing.setdefault(cause, []).append(name)
    for name in causes_first:
        if name not in dead:
            continue
        alike = sharing[causes[name]] if name in causes else [name]
        dead.difference_update(alike)
        group = list(alike)
        for member in group:
            places = [place for place, _ in words.transitions[member].outputs]
            for place in [lacks[member].place, *places] if member in lacks else places:
                followers = [other for other in starved.pop(place, ()) if other in dead]
                dead.difference_update(followers)
                group += followers
        reason = reasons.get(name) or _starvation(words, lacks[name], fillers)
        subjects = words.listed(alike, "transitions") if alike[1:] else words.with_page(name)
        message = f"{subjects} can never fire: {reason}."
        if others := group[len(alike) :]:
            message += f" So {counted(len(others), 'more transition')} cannot either."
        notes = [(other, "never fires, for the same reason") for other in alike[1:]]
        notes += ((other, f"never gets {words.at_least(*lacks[other])}") for other in others)
        related = [words.note(other, predicate, shares_fault=True) for other, predicate in notes]
        yield net_finding(words, DEAD_TRANSITION, message, words.sites[name].span, related, about=name)


def _lack(words: Phrases, name: str, dry: set[str], fillers: dict[str, list[str]]) -> Arc | None:
    """An arc from a place that starts with too few tokens, and gains none."""
    needs = words.transitions[name].needs
    lacks = (arc for arc in needs if arc.place in dry and words.initial[arc.place] < arc.weight)
    return min(lacks, key=lambda arc: arc.place in fillers, default=None)


def _starvation(words: Phrases, lack: Arc, fillers: dict[str, list[str]]) -> str:
    held = words.initial[lack.place]
    start = f"starts with {held:,}" if held else "starts empty"
    source = "only transitions that never fire fill it" if lack.place in fillers else "nothing fills it"
    return f"it needs {words.at_least(*lack)}, which {start}, and {source}"


def _arcs(words: Phrases, name: str) -> Clash:
    transition = words.transitions[name]
    return Clash(transition.needs, transition.inhibitors)


def _reason(words: Phrases, name: str, clash: Clash | None) -> str:
    transition, arcs = words.transitions[name], clash or _arcs(words, name)
    needs = [words.at_least(*arc) for arc in arcs.needs]
    needs += (words.fewer_than(*arc) for arc in arcs.inhibitors)
    wanted = (
        listed(needs, most=_MOST_NAMED) if clash or 0 < len(needs) <= _MOST_NAMED else "all that it needs"
    )
    low, _, excludes_low, _ = transition.interval
    is_outranked = any(name in priority.lower for priority in words.net.priorities)
    if not clash and is_outranked and words.net.is_timed:
        higher = (each for rule in words.net.priorities if name in rule.lower for each in rule.higher)
        rivals = listed(map(words.quoted, dict.fromkeys(higher)), "or", noun="transitions")
        return f"its time never comes, except when {rivals} can fire too and has priority"
    if not clash and (low or excludes_low):
        how_long = f"{'more than' if excludes_low else 'as long as'} {counted(low, 'time unit')}"
        running = " while its clock runs" * (
            name in words.net.code_priorities or bool(transition.stopwatch_arcs)
        )
        return f"the net never has {wanted} for {how_long}{running}"
    if not clash and is_outranked:
        if not needs:
            return "a transition of higher priority can always fire"
        return f"the net never has {wanted} while no transition of higher priority can fire"
    timing = "with these intervals, " if words.net.is_timed else ""
    return f"{timing}the net never has {wanted}{' at once' if len(needs) > 1 else ''}"
