"""A module for each report format, with `write(outcomes, stream)`. Outcomes arrive as files are checked."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TextIO

from skillset_ls.cli.outcome import Outcome

FORMATS = ("text", "json", "sarif", "github")

Writer = Callable[[Iterable[Outcome], TextIO], None]


def writer(name: str) -> Writer:
    write: Writer = import_module(f"{__name__}.{name}").write
    return write
