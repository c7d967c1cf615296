"""Writes a place/transition net in the formats that other tools read."""

from collections.abc import Callable

from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.writers.dot import write_dot
from skillset_ls.petri.writers.pnml import write_pnml
from skillset_ls.petri.writers.tina import write_tina

WRITERS: dict[str, Callable[[PetriNet], str]] = {
    "pnml": write_pnml,
    "net": write_tina,
    "dot": write_dot,
    "prom": lambda net: write_pnml(net.flat(), for_prom=True),
}
