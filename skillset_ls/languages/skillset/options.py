"""What a user can choose about how a skillset is checked."""

from typing import Literal, get_args

from skillset_ls.diagnostics.options import Option, Options

Semantics = Literal["net", "runtime"]

SEMANTICS = Option(
    "semantics",
    get_args(Semantics),
    "how a skillset behaves: as SkiNet's net, or as on the robot (default: as configured, else both)",
)


def checks_both(options: Options) -> bool:
    return options.value_of(SEMANTICS) is None


def semantics_of(options: Options) -> Semantics:
    """The semantics whose findings decide the exit code."""
    return "runtime" if options.value_of(SEMANTICS) == "runtime" else "net"
