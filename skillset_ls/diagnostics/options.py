"""What a user can choose about how a document is judged."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.text.english import listed, quoted

CONFIGURATION_NAME = "skillset-ls.toml"

OptionValue = str | int | tuple[Path, ...]


@dataclass(frozen=True, slots=True)
class Option:
    """A choice that a language declares.

    Its name is a key of `skillset-ls.toml`, a flag, a keyword of the Python API and an editor setting.
    """

    name: str
    choices: tuple[str, ...]
    help: str

    @property
    def expected(self) -> str:
        """The choices, in words that complete `It must be ...`."""
        return listed(quoted(self.choices), "or", most=len(self.choices))

    def read(self, value: object, folder: Path) -> OptionValue | None:
        """None if the value is not as `expected`. Relative paths start from `folder`."""
        return str(value) if value in self.choices else None


@dataclass(frozen=True, slots=True)
class CountOption(Option):
    """A whole number from 1. It has no `choices`."""

    most: int = 4096

    @property
    def expected(self) -> str:
        return f"a whole number from 1 to {self.most}"

    def read(self, value: object, folder: Path) -> int | None:
        return value if type(value) is int and 1 <= value <= self.most else None


@dataclass(frozen=True, slots=True)
class FoldersOption(Option):
    """A search path. Its flag can be repeated, and its folders come before those that are configured."""

    short_flag: str = "-I"

    @property
    def expected(self) -> str:
        return "a list of folders"

    def read(self, value: object, folder: Path) -> tuple[Path, ...] | None:
        if not isinstance(value, list | tuple):
            return None
        if not all(isinstance(each, str | os.PathLike) and "\0" not in str(each) for each in value):
            return None
        return tuple(Path(os.path.normpath((folder / each).absolute())) for each in value)


@dataclass(frozen=True, slots=True)
class FileTable:
    """A table of `skillset-ls.toml` that a language declares. It gives lists of texts to files, by path."""

    name: str
    example: str
    """A line that the table could hold, for error messages."""


@dataclass(frozen=True, slots=True)
class Options:
    severities: Mapping[str, Severity | None] = field(default_factory=dict)
    """By finding code. None turns a code off."""
    path: Path | None = None
    """The document's file, if it has one. The files that it names are looked for beside it."""
    chosen: Mapping[str, OptionValue] = field(default_factory=dict)
    """The value of each `Option` that the user has set, by its name."""
    tables: Mapping[str, Mapping[str, tuple[str, ...]]] = field(default_factory=dict)
    """Each `FileTable` that the user has written, by its name."""
    configuration: Path | None = field(default=None, compare=False)
    """The file that these options were read from."""

    @property
    def key_of_file(self) -> str | None:
        """How a `FileTable` names the document: by its path from the configuration's folder."""
        if not (self.path and self.configuration):
            return None
        try:
            return Path(os.path.relpath(self.path, self.configuration.parent)).as_posix()
        except ValueError:
            return self.path.as_posix()  # It lies on another drive.

    def entries_of(self, table: FileTable) -> Iterator[tuple[str, str]]:
        """Each text that the table gives to the document, after its key, which may be a pattern."""
        if own := self.key_of_file:
            for key, values in self.tables.get(table.name, {}).items():
                key = key.replace("\\", "/").removeprefix("./")
                if key == own or fnmatchcase(own, key):
                    yield from ((key, value) for value in values)

    def value_of(self, option: Option) -> str | None:
        value = self.chosen.get(option.name)
        return value if isinstance(value, str) else None

    def count_of(self, option: CountOption) -> int | None:
        value = self.chosen.get(option.name)
        return value if isinstance(value, int) else None

    def folders_of(self, option: FoldersOption) -> tuple[Path, ...]:
        value = self.chosen.get(option.name)
        return value if isinstance(value, tuple) else ()

    def overridden_by(self, chosen: Mapping[str, OptionValue]) -> "Options":
        merged = dict(self.chosen)
        for name, value in chosen.items():
            old = merged.get(name)
            merged[name] = value + old if isinstance(value, tuple) and isinstance(old, tuple) else value
        return replace(self, chosen=merged)

    def graded(self, findings: Iterable[Finding]) -> list[Finding]:
        """With the configured severities, and without those that are turned off."""
        severities = ((each, self.severities.get(each.code, each.severity)) for each in findings)
        return [
            finding if finding.is_advisory and severity.fails else finding.with_severity(severity)
            for finding, severity in severities
            if severity
        ]


DEFAULT_OPTIONS = Options()
