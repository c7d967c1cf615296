"""What a language says of itself. Every process loads it, so it imports no parser or engine."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, FileTable, Option, Options
from skillset_ls.diagnostics.rules import Rule
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.language.tuning import TuneFlag
from skillset_ls.text.decoding import MAX_BYTES

if TYPE_CHECKING:
    from skillset_ls.language.analysis import Analysis

SNIFFED_LENGTH = 2**16
"""How much of the start of a file is looked at to tell its language."""


class SharedSuffix(NamedTuple):
    """A suffix that other kinds of file have too."""

    suffix: str
    recognises: Callable[[str], bool]
    """Is given the start of a text."""
    refusal: str
    """Tells the user why a file that is not recognised is not checked."""


@dataclass(frozen=True, eq=False)
class Language:
    name: str
    """The language's id in reports and in editors."""
    suffixes: tuple[str, ...]
    analysis: str
    """Its subclass of `Analysis`, as `module:Class`. That is imported on first use."""
    rules: Sequence[Rule] = ()
    wording: Wording = field(default_factory=Wording)
    options: Sequence[Option] = ()
    shared_suffix: SharedSuffix | None = None
    is_foreign: Callable[[str], bool] | None = None
    """Whether a text with one of `suffixes` is surely something else. A folder search passes over it."""
    unread_formats: Mapping[str, str] = field(default_factory=dict)
    """By lower-case suffix, what to tell the user of a file that holds such a model but cannot be read."""
    sample: str = ""
    """A tiny program, whose check loads all that a real one will need."""
    max_bytes: int = MAX_BYTES
    """The largest file that the command line reads."""
    file_tables: Sequence[FileTable] = ()
    tune_flags: Sequence[TuneFlag] = ()

    @property
    def all_suffixes(self) -> tuple[str, ...]:
        return (*self.suffixes, self.shared_suffix.suffix) if self.shared_suffix else self.suffixes

    def refusal_of(self, path: PurePath, text: str) -> str | None:
        """Why a file with the shared suffix is not in this language."""
        shared = self.shared_suffix
        if shared and path.suffix.lower() == shared.suffix and not shared.recognises(text[:SNIFFED_LENGTH]):
            return shared.refusal
        return None

    def analyse(
        self, text: str, previous: "Analysis | None" = None, options: Options = DEFAULT_OPTIONS
    ) -> "Analysis":
        """Never fails. `previous` is an earlier version of the same document, whose work may be reused.

        The result is `previous` itself if the text, the options and the files that it read are unchanged.
        """
        kind: type[Analysis] = resolve_name(self.analysis)
        if type(previous) is not kind:
            return kind(text, options)
        if previous.text == text and previous.options == options and previous.files.is_current():
            return previous
        return kind(text, options, previous)
