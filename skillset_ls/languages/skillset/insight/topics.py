"""The facts that the worker finds and the cards show."""

from typing import Literal, NamedTuple

MOST_VARIANTS = 8
MOST_STEPS = 20


class About(NamedTuple):
    """The key of a fact: `Firing` for a step, the reachable states for a resource, a `Way` for a skill."""

    model: int
    kind: Literal["step", "resource", "skill"]
    name: str


class Firing(NamedTuple):
    variant_count: int
    can_fire: tuple[bool, ...]
    """For each of the first variants."""


class Way(NamedTuple):
    length: int
    steps: tuple[str, ...]
    """The first ones."""
