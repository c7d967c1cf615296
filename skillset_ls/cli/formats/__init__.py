"""A module for each report format, with `write(outcomes, stream)`. Outcomes arrive as files are checked."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import TextIO

from skillset_ls.cli.outcome import Outcome

FORMATS = ("text", "json", "sarif", "github")

Writer = Callable[[Iterable[Outcome], TextIO], None]


def writer(name: str, *, all_hints: bool = False) -> Writer:
    """Only the text report folds hints, so only it takes `all_hints`."""
    write = import_module(f"{__name__}.{name}").write
    return partial(write, all_hints=all_hints) if name == "text" else partial(write)
