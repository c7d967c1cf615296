"""An activity's state machine as a Petri net. Its intervals are in microseconds."""

from collections.abc import Iterator
from math import ceil, floor

from skillset_ls.languages.genom.model import ETHER, START, STOP, Activity, Scenario, System
from skillset_ls.petri.net import ANY_TIME, Arc, Interval, PetriNet, Place, Transition


def nets_of(system: System, name: str) -> list[PetriNet]:
    """First all the activities side by side under the given name, a page each, and then each on its own."""
    activities = [activity for activity in system.activities if START in activity.states]
    services = {activity.full_name for activity in activities if not activity.is_permanent}
    nets = [
        _net(
            each,
            each.full_name + ".permanent" * (each.is_permanent and each.full_name in services),
            system.scenario,
        )
        for each in activities
    ]
    return [_side_by_side(name, nets), *(net for net in nets if net.name != name)] if nets else []


def _net(activity: Activity, name: str, scenario: Scenario) -> PetriNet:
    """The token is at the state whose codel runs next, or waits at a `pause_` place for the next cycle."""
    transitions = list({each.name: each for each in _transitions(activity, scenario)}.values())
    names = dict.fromkeys([*activity.states, *(arc.place for each in transitions for arc in each.outputs)])
    places = tuple(Place(place, int(place == START)) for place in names)
    ends = ((Place(ETHER, 1),),) if ETHER in names else ()
    return PetriNet(name, places, tuple(transitions), final_markings=ends)


def _transitions(activity: Activity, scenario: Scenario) -> Iterator[Transition]:
    def move(name: str, source: str, target: str, interval: Interval = ANY_TIME) -> Transition:
        return Transition(name, (Arc(source),), (Arc(target),), interval=interval)

    stopping = set(activity.reachable_from(STOP)) - {START} if STOP in activity.states else None
    for state, codel in activity.states.items():
        duration = scenario.duration(activity, state)
        interval = Interval(floor(duration.shortest), ceil(duration.longest)) if duration else ANY_TIME
        for target in codel.targets:
            place = f"pause_{target.state}" if target.pauses else target.state
            while target.pauses and place in activity.states:
                place += "_"
            yield move(f"{state}.to.{place}", state, place, interval)
            if target.pauses:
                yield move(f"{target.state}.resume", place, target.state)
            if stopping is not None and target.state not in stopping and target.pauses:
                yield move(f"{place}.interrupt", place, STOP)
        if stopping is not None and state not in stopping:
            yield move(f"{state}.interrupt", state, STOP)


def _side_by_side(name: str, nets: list[PetriNet]) -> PetriNet:
    places, transitions, ends = list[Place](), list[Transition](), list[Place]()
    for net in nets:
        page, prefix = (net.name,) if nets[1:] else (), f"{net.name}."
        places += [Place(prefix + place.name, place.tokens, page) for place in net.places]
        for each in net.transitions:
            inputs, outputs = (Arc(prefix + each.inputs[0].place),), (Arc(prefix + each.outputs[0].place),)
            transitions.append(
                Transition(prefix + each.name, inputs, outputs, interval=each.interval, page=page)
            )
        ends += [Place(prefix + ETHER, 1)] * bool(net.final_markings)
    final_markings = (tuple(ends),) if len(ends) == len(nets) else ()
    return PetriNet(name, tuple(places), tuple(transitions), final_markings=final_markings)
