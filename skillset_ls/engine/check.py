"""Checks any place/transition net, with the engine that suits it."""

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.ends import check_with_ends
from skillset_ls.engine.timed.check import check_timed
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.net import PetriNet


def check_net(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. At a limit it keeps what it has found, and names the limit."""
    if net.ends:
        return check_with_ends(net, lambda each: _check(each, budget))
    return _check(net, budget)


def _check(net: PetriNet, budget: Budget) -> NetVerdicts:
    if net.is_timed:
        return check_timed(net, budget)
    if verdicts := check_pages(net, budget):
        return verdicts
    # Decision diagrams are slow to import, and only this engine needs them.
    from skillset_ls.engine.compositional.flat import check_flat

    return check_flat(net, budget)
