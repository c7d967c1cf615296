"""An `async` codel may block for long, so genom3 lets it hold no lock that another task needs."""

from collections import Counter
from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.graphs import reachable
from skillset_ls.languages.genom.conflicts import Site, conflicts_of, sites_of
from skillset_ls.languages.genom.model import ALL_SERVICES, START, STOP, Activity, Codel, Component
from skillset_ls.languages.genom.rules import ASYNC_CONFLICT
from skillset_ls.text.english import listed, quoted

_MAX_NOTES = 10
_MAX_CHECKED = 200
"""Each costs a pass over the component's codels."""


def check_async_codels(component: Component) -> Iterator[Finding]:
    sites = list(sites_of([component]))
    if not any(site.codel.async_span for site in sites):
        return
    exempt = {
        codel for task in component.tasks if task.permanent for codel in _start_and_stop(task.permanent)
    }
    sites = [s for s in sites if s.codel not in exempt and (not s.activity or s.activity.task)]
    interrupts: dict[Activity | None, set[str]] = {
        s.activity: {name.text for name in s.interrupts} for s in component.services if s.activity
    }

    def stops(one: Site, other: Site) -> bool:
        """An activity starts only when those that it interrupts have ended."""
        are_services = one.activity in interrupts and other.activity in interrupts
        return are_services and not interrupts[one.activity].isdisjoint((other.owner, ALL_SERVICES))

    for site in [site for site in sites if site.codel.async_span][:_MAX_CHECKED]:
        rivals = (other for other in sites if not stops(site, other) and not stops(other, site))
        if conflicts := list(conflicts_of(site, rivals)):
            locks = dict.fromkeys(mine.label for each in conflicts for mine, _ in each.accesses)
            others = listed(quoted(each.other.label for each in conflicts), most=3, noun="codels")
            message = f"The async codel '{site.codel.function}' holds {listed(quoted(locks))} while it blocks"
            message += f", which conflicts with {others}. Remove 'async', or give it a copy in a 'local'."
            related = tuple(
                Related(f"'{other.label}' uses '{accesses[0][1].label}' here.", accesses[0][1].span)
                for other, accesses in conflicts[:_MAX_NOTES]
            )
            yield Finding(ASYNC_CONFLICT, message, site.codel.span, related, subject=site.label)


def _start_and_stop(activity: Activity) -> set[Codel]:
    """The codels that run only while the component starts or shuts down."""
    states = activity.states
    running = reachable([START], lambda state: (s for s in activity.next_states(state) if s != STOP))
    entries = Counter(following for state in running for following in activity.next_states(state))
    # The start part ends at the first pause or loop.
    start_part = [] if entries[START] else [START]
    for state in start_part:
        for target in states[state].targets if state in states else ():
            entries[target.state] -= not target.pauses
            if not entries[target.state] and target.state != STOP:
                start_part.append(target.state)
    steady = set(running) - {*start_part, START}
    return {codel for codel in activity.codels if not any(state.text in steady for state in codel.states)}
