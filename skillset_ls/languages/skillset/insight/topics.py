"""The facts that the worker finds and the hovers show."""

from typing import Literal, NamedTuple

MOST_STEPS = 20


class About(NamedTuple):
    """The key of a fact: a step's `Firing`, a resource's reachable states or a skill's `Way`."""

    model: int
    kind: Literal["step", "resource", "skill"]
    name: str


class Way(NamedTuple):
    """The shortest run that starts a skill. Only its first steps are kept."""

    length: int
    steps: tuple[str, ...]
