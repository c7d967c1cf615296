"""The known languages. No other module outside `languages/` names one."""

from importlib import import_module
from pathlib import Path, PurePath

from skillset_ls.diagnostics.rules import declare
from skillset_ls.language.declaration import SNIFFED_LENGTH, Language
from skillset_ls.text.decoding import InputError, read_head

_PACKAGES = [
    "skillset",
    "tdl",
    "nets",
]

LANGUAGES: dict[str, Language] = {
    language.name: language
    for package in _PACKAGES
    for language in import_module(f"skillset_ls.languages.{package}").LANGUAGES
}
DEFAULT_LANGUAGE = "skillset"
"""That of a text which is given to the Python API with no language."""
OPTIONS = {option.name: option for language in LANGUAGES.values() for option in language.options}

declare(rule for language in LANGUAGES.values() for rule in language.rules)


def language_of(path: PurePath) -> Language | None:
    """Goes by the name alone, so a file with a shared suffix may yet be something else."""
    return next((each for each in LANGUAGES.values() if path.suffix.lower() in each.all_suffixes), None)


def is_source(path: Path) -> bool:
    """Whether a search of folders takes this file. If its suffix is a shared one, its start decides."""
    language = language_of(path)
    if language is None or path.suffix.lower() in language.suffixes:
        return language is not None
    try:
        return language.refusal_of(path, read_head(path, SNIFFED_LENGTH)) is None
    except InputError:
        return path.is_file()  # It may be in the language, so the user has to hear that it cannot be read.
