"""Writes a place/transition net in the formats that other tools read."""

from collections.abc import Callable

from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.writers.dot import write_dot
from skillset_ls.petri.writers.pnml import pages_warning, write_pnml
from skillset_ls.petri.writers.tina import write_tina

WRITERS: dict[str, Callable[[PetriNet], str]] = {
    "pnml": write_pnml,
    "net": write_tina,
    "dot": write_dot,
    "prom": lambda net: write_pnml(net.flat(), for_prom=True),
}


def warning_for(format_name: str, net: PetriNet) -> str | None:
    """What a user should know before giving the net to another tool in one of the `WRITERS`' formats."""
    return pages_warning(net) if WRITERS[format_name] is write_pnml else None
