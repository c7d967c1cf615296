"""What an editor asks about the names and the shape of a text. None of it needs a state space."""

from typing import Protocol


class Navigation(Protocol):
    pass
