"""A project's `skillset-ls.toml`, which the server, the command line and the API share."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from skillset_ls.backports import parse_toml
from skillset_ls.diagnostics.options import (
    CONFIGURATION_NAME,
    DEFAULT_OPTIONS,
    FileTable,
    Options,
    OptionValue,
)
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.registry import FILE_TABLES, OPTIONS
from skillset_ls.syntax.spelling import nearest_term
from skillset_ls.text.decoding import InputError, read_source
from skillset_ls.text.english import did_you_mean, listed, quoted
from skillset_ls.text.files import absolute
from skillset_ls.text.ignoring import ignore_rule
from skillset_ls.text.spans import LINE_END

FILE_NAME = CONFIGURATION_NAME

_KEYS = ["severity", "exclude", *OPTIONS, *FILE_TABLES]
_LEVELS: dict[str, Severity | None] = {**{severity.value: severity for severity in Severity}, "off": None}


class ConfigurationError(InputError):
    """A configuration file cannot be used. The text names the file and the cause."""


def nearest_configuration(folder: Path) -> Path | None:
    # Links are not resolved: a package that is linked into a workspace takes that workspace's file.
    start = Path(os.path.normpath(folder.absolute()))
    candidates = (parent / FILE_NAME for parent in (start, *start.parents))
    return next(filter(os.path.lexists, candidates), None)


def options_in(folder: Path) -> Options:
    """The options that the nearest configuration file gives to the files in a folder."""
    path = nearest_configuration(folder)
    return read_configuration(path) if path else DEFAULT_OPTIONS


def options_for(file: Path, chosen: Options | None = None) -> Options:
    """The options of one file, with its path. If `chosen` is given, no configuration file is read."""
    return replace(chosen or options_in(file.parent), path=file.absolute())


def chosen_options(given: Mapping[str, object]) -> dict[str, OptionValue]:
    """Reads the options of a call, where None leaves one unset. Raises TypeError or ValueError."""
    chosen = {}
    for name, value in given.items():
        if name not in OPTIONS:
            raise TypeError(f"There is no option {name!r}. Known options: {', '.join(OPTIONS)}.")
        if (read := OPTIONS[name].read(value, Path())) is not None:
            chosen[name] = read
        elif value is not None:
            raise ValueError(f"{name} must be {OPTIONS[name].expected}, not {value!r}")
    return chosen


def read_configuration(path: Path) -> Options:
    try:
        options = _options(_parsed(read_source(path).text), path.parent)
        return replace(options, configuration=absolute(path))
    except InputError as error:
        raise ConfigurationError(f"The configuration in {path} cannot be used. {error}") from error


def read_exclusions(path: Path) -> list[str]:
    """The patterns of the files that a folder search is to pass over. Raises InputError."""
    return _exclusions(_parsed(read_source(path).text).get("exclude", []))


def _parsed(text: str) -> dict[str, object]:
    try:
        return parse_toml(LINE_END.sub("\n", text))
    except ValueError as error:
        raise InputError(f"It is not valid TOML: {error}.") from error
    except RecursionError as error:
        raise InputError("Its values are nested too deeply.") from error


def _options(table: Mapping[str, object], folder: Path) -> Options:
    chosen, severities, tables = {}, {}, {}
    for key, value in table.items():
        if key in RULES:
            raise InputError(f"'{key}' belongs under a [severity] heading.")
        if key == "severity":
            severities = _severities(value)
        elif key == "exclude":
            _exclusions(value)
        elif key in FILE_TABLES:
            tables[key] = _file_table(FILE_TABLES[key], value)
        elif key not in OPTIONS:
            raise InputError(f"There is no key '{key}'.{_advice(key, _KEYS, 'keys', _KEYS)}")
        elif (read := OPTIONS[key].read(value, folder)) is not None:
            chosen[key] = read
        else:
            raise InputError(f"'{key}' must be {OPTIONS[key].expected}, not {_as_toml(value)}.")
    return Options(severities, chosen=chosen, tables=tables)


def _file_table(declared: FileTable, table: object) -> dict[str, tuple[str, ...]]:
    shape = f"[{declared.name}], then lines such as {declared.example}"
    if not isinstance(table, dict):
        raise InputError(f"'{declared.name}' must be a table: {shape}.")
    for key, values in table.items():
        if key in _KEYS:
            raise InputError(f"'{key}' belongs above the [{declared.name}] heading.")
        if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
            raise InputError(f"{_as_toml(key)} must be a path in quotes, with a list of texts: {shape}.")
    return {key: tuple(values) for key, values in table.items()}


def _exclusions(patterns: object) -> list[str]:
    if not isinstance(patterns, list) or not all(isinstance(pattern, str) for pattern in patterns):
        raise InputError("'exclude' must be a list of patterns, such as ['vendor/', '*_draft.*'].")
    for pattern in patterns:
        try:
            ignore_rule(pattern, Path())
        except ValueError as error:
            raise InputError(f"{_as_toml(pattern)} in 'exclude' is no valid .gitignore pattern.") from error
    return patterns


def _severities(table: object) -> dict[str, Severity | None]:
    if not isinstance(table, dict):
        raise InputError("'severity' must be a table: [severity], then lines such as deadlock = 'warning'.")
    for code, level in table.items():
        if code in _KEYS:
            raise InputError(f"'{code}' belongs above the [severity] heading.")
        if code not in RULES:
            advice = _advice(code, RULES, "codes", [c for c in RULES if RULES[c].can_be_silenced])
            raise InputError(f"There is no finding code '{code}'.{advice}")
        if not isinstance(level, str) or level not in _LEVELS:
            levels = listed(quoted(_LEVELS), "or", most=len(_LEVELS))
            raise InputError(f"The severity of '{code}' must be {levels}, not {_as_toml(level)}.")
        if not RULES[code].can_be_silenced and _LEVELS[level] is not RULES[code].severity:
            raise InputError(
                f"The severity of '{code}' cannot be changed, since it means that a model went unchecked."
            )
    return {code: _LEVELS[level] for code, level in table.items() if RULES[code].can_be_silenced}


def _advice(word: str, terms: Collection[str], noun: str, known: Collection[str]) -> str:
    return did_you_mean(nearest_term(word, terms)) or f" Known {noun}: {', '.join(sorted(known))}."


def _as_toml(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else f"{value!r:.60}"
