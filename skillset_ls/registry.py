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
    "genom",
    "rssl",
]

LANGUAGES: dict[str, Language] = {
    language.name: language
    for package in _PACKAGES
    for language in import_module(f"skillset_ls.languages.{package}").LANGUAGES
}
DEFAULT_LANGUAGE = "skillset"
"""That of a text which is given to the Python API with no language."""
OPTIONS = {option.name: option for language in LANGUAGES.values() for option in language.options}
FILE_TABLES = {table.name: table for language in LANGUAGES.values() for table in language.file_tables}

declare(rule for language in LANGUAGES.values() for rule in language.rules)


def language_of(path: PurePath) -> Language | None:
    """Goes by the name alone, so a file with a shared suffix may yet be something else."""
    return next((each for each in LANGUAGES.values() if path.suffix.lower() in each.all_suffixes), None)


def is_source(path: Path) -> bool:
    """Whether a search of folders takes this file. Where other tools use its suffix, its text decides."""
    language = language_of(path)
    if language is None:
        return False
    try:
        if path.suffix.lower() in language.suffixes:
            return not (language.is_foreign and language.is_foreign(read_head(path, language.max_bytes)))
        return language.refusal_of(path, read_head(path, SNIFFED_LENGTH)) is None
    except InputError:
        # It may be in the language, so the user has to hear that it cannot be read.
        return path.suffix.lower() in language.suffixes or path.is_file()


def unread_format(path: PurePath) -> str | None:
    """Why a file that holds a model is not read, going by its name."""
    suffix = path.suffix.lower()
    return next(filter(None, (each.unread_formats.get(suffix) for each in LANGUAGES.values())), None)
