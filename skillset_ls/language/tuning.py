"""What `skillset-ls tune` asks of a language, and what it gets back."""

from collections.abc import Callable, Mapping
from typing import NamedTuple


class TuneFlag(NamedTuple):
    """A flag of `tune` that a language declares."""

    name: str
    help: str
    metavar: str | None = None
    """The name of its value in the help. With none, the flag is a switch."""
    convert: Callable[[str], object] = str
    """Reads the value. It raises ValueError with words such as `expected a number above 0`."""
    refines: str | None = None
    """The flag whose search this one adjusts. With none, it chooses a search itself."""


TuneRequest = Mapping[str, object]
"""The value of each flag that was given, by its name. A switch is True. Exactly one chooses a search."""


class Tuned(NamedTuple):
    fields: Mapping[str, object]
    """The answer, as `--format json` prints it."""
    lines: tuple[str, ...]
    """The answer in sentences."""
    complete: bool = True


class CannotTune(Exception):
    """The request does not fit the model. The text is a sentence for the user."""
