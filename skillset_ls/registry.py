"""The known languages. Each is imported when first used."""

from collections.abc import Callable
from pathlib import Path, PurePath
from typing import NamedTuple

from skillset_ls.language import Language
from skillset_ls.languages.nets.sniffing import is_pnml, is_tina
from skillset_ls.text.decoding import MAX_BYTES, InputError, read_head

MAX_NET_BYTES = 16 * 2**20
HEAD = 2**16
"""How much of a file is looked at to tell its language."""


class Shared(NamedTuple):
    """A suffix that other kinds of file have too."""

    suffix: str
    recognises: Callable[[str], bool]
    refusal: str


class Entry(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    load: Callable[[], Language]
    sample: str = ""
    """A tiny program, whose check loads all that a real one will need."""
    shared: Shared | None = None
    max_bytes: int = MAX_BYTES
    """Outside an editor."""

    @property
    def all_suffixes(self) -> tuple[str, ...]:
        return (*self.suffixes, self.shared.suffix) if self.shared else self.suffixes

    def refusal_of(self, path: PurePath, text: str) -> str | None:
        """Why a file with the shared suffix is not in this language."""
        shared = self.shared
        if shared and path.suffix.lower() == shared.suffix and not shared.recognises(text[:HEAD]):
            return shared.refusal
        return None


def _skillset() -> Language:
    from skillset_ls.languages.skillset.analysis import SkillsetLanguage

    return SkillsetLanguage()


def _tdl() -> Language:
    from skillset_ls.languages.tdl.analysis import TdlLanguage

    return TdlLanguage()


def _pnml() -> Language:
    from skillset_ls.languages.nets.analysis import NetLanguage

    return NetLanguage("pnml")


def _tina() -> Language:
    from skillset_ls.languages.nets.analysis import NetLanguage

    return NetLanguage("tina")


_XML = Shared(".xml", is_pnml, "This is no Petri net in PNML: its first element is not <pnml>.")
_NET = Shared(".net", is_tina, "This is no Petri net in Tina's format: no line declares a 'tr' or a 'pl'.")

LANGUAGES = {
    entry.name: entry
    for entry in [
        Entry("skillset", (".rl",), _skillset, "skillset s { skill s { success s {} } }"),
        Entry("tdl", (".tdl",), _tdl, "Command c() {}"),
        Entry("pnml", (".pnml",), _pnml, shared=_XML, max_bytes=MAX_NET_BYTES),
        Entry("tina", (), _tina, shared=_NET, max_bytes=MAX_NET_BYTES),
    ]
}


def language_of(path: PurePath) -> Entry | None:
    """By the name alone, so a file with a shared suffix may yet be something else."""
    return next((entry for entry in LANGUAGES.values() if path.suffix.lower() in entry.all_suffixes), None)


def is_source(path: Path) -> bool:
    """Whether a search of folders takes this file. Of one with a shared suffix, it reads the start."""
    entry = language_of(path)
    if entry is None or path.suffix.lower() in entry.suffixes:
        return entry is not None
    try:
        return entry.refusal_of(path, read_head(path, HEAD)) is None
    except InputError:
        return path.is_file()  # It may be a net, so the user has to hear that it cannot be read.
