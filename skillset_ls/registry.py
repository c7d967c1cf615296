"""The known languages. Each is imported when first used."""

from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from skillset_ls.language import Language


class Entry(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    load: Callable[[], Language]
    sample: str = ""
    """A tiny program, whose check loads all that a real one will need."""


def _skillset() -> Language:
    from skillset_ls.skillset.analysis import SkillsetLanguage

    return SkillsetLanguage()


def _tdl() -> Language:
    from skillset_ls.tdl.analysis import TdlLanguage

    return TdlLanguage()


LANGUAGES = {
    entry.name: entry
    for entry in [
        Entry("skillset", (".rl",), _skillset, "skillset s { skill s { success s {} } }"),
        Entry("tdl", (".tdl",), _tdl, "Command c() {}"),
    ]
}


def language_of(path: PurePath) -> Entry | None:
    return next((entry for entry in LANGUAGES.values() if path.suffix.lower() in entry.suffixes), None)
