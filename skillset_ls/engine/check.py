"""Checks any place/transition net, with the engine that suits it."""

from dataclasses import replace

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.ends import check_with_ends
from skillset_ls.engine.properties import check_properties
from skillset_ls.engine.scheduling.check import check_scheduled
from skillset_ls.engine.timed.check import check_timed
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.net import PetriNet


def check_net(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. At a limit it keeps what it has found, and names the limit."""
    if net.needs_scheduler:
        return check_scheduled(net, budget)
    plain = replace(net, properties=())
    verdicts = (
        check_with_ends(plain, lambda each: _check(each, budget)) if net.ends else _check(plain, budget)
    )
    if net.properties:
        found = check_properties(net, budget)
        verdicts.properties, verdicts.limit = found.properties, verdicts.limit or found.limit
    return verdicts


def _check(net: PetriNet, budget: Budget) -> NetVerdicts:
    if net.is_timed:
        return check_scheduled(net, budget) if net.priorities else _check_timed(net, budget)
    if verdicts := check_pages(net, budget):
        return verdicts
    # Only a net that is checked flat pays for this import.
    from skillset_ls.engine.compositional.flat import check_flat

    return check_flat(net, budget)


def _check_timed(net: PetriNet, budget: Budget) -> NetVerdicts:
    verdicts = check_timed(net, budget)
    if verdicts.has_instant_loop and not verdicts.time_stop:
        # The way out may be open to only some states of a class, which takes clock values to see.
        verdicts.time_stop = check_scheduled(net, budget, lambda found: found.classes is not None).time_stop
    return verdicts
