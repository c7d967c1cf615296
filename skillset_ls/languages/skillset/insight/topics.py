"""The facts that the worker finds and the hovers show."""

from typing import Literal, NamedTuple

MOST_STEPS = 20


class FactKey(NamedTuple):
    """The key of a fact: a step's `Firing`, a resource's reachable states or a skill's `ShortestStart`."""

    model: int
    kind: Literal["step", "resource", "skill"]
    name: str


class ShortestStart(NamedTuple):
    """The shortest run that starts a skill. Only its first steps are kept."""

    length: int
    steps: tuple[str, ...]
