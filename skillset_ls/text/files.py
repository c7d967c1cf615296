"""Reads the other files that a document leads to, and tells when any of them has changed."""

import os
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from skillset_ls.text.decoding import InputError, read_source
from skillset_ls.text.spans import SourceFile

MAX_FILES = 200
MAX_CHARACTERS = 4_000_000
"""Both count all the other files that are read for one document."""

_MAX_FOLDER_ENTRIES = 10_000

Tree = TypeVar("Tree")


class Stamp(NamedTuple):
    """What tells one version of a file from the next, without reading it."""

    modified: int
    changed: int
    size: int
    inode: int


class FileTracker:
    """What one version of a document read or looked for. Its paths are absolute.

    It reuses what `previous` read and parsed. A text in `overlay` stands in for the one on disk.
    """

    def __init__(self, previous: "FileTracker | None" = None, overlay: Mapping[Path, str] = {}) -> None:
        self.sources: dict[Path, SourceFile] = {}
        self.has_reached_limit = False
        self._overlay = overlay
        self._stamps: dict[Path, Stamp | None] = {}
        self._listings: dict[tuple[Path, str], list[Path]] = {}
        self._trees: dict[Path, Any] = {}
        self._characters = 0
        self._earlier_trees: dict[Path, Any] = previous._trees if previous else {}
        self._earlier_sources: dict[tuple[Path, Stamp | None], SourceFile] = {}
        if previous and not previous._overlay:
            self._earlier_sources = {(p, previous._stamps[p]): s for p, s in list(previous.sources.items())}

    def is_current(self) -> bool:
        return all(stamp_of(path) == stamp for path, stamp in self._stamps.items()) and all(
            _listing(*asked) == listing for asked, listing in self._listings.items()
        )

    def stamps_only(self) -> "FileTracker":
        """A small copy, which can still tell whether it is current."""
        copy = FileTracker()
        copy._stamps, copy._listings = dict(self._stamps), dict(self._listings)
        return copy

    def exists(self, path: Path) -> bool:
        if path not in self._stamps:
            self._stamps[path] = stamp_of(path)
        return self._stamps[path] is not None

    def read(self, path: Path) -> SourceFile:
        """Raises InputError."""
        if path not in self.sources:
            if len(self.sources) >= MAX_FILES or self._characters > MAX_CHARACTERS:
                self.has_reached_limit = True
                raise InputError(f"The limit is {MAX_FILES} files, or {MAX_CHARACTERS:,} characters in all.")
            if not self.exists(path):
                raise InputError("There is no such file.")
            if path in self._overlay:
                source = SourceFile(path, self._overlay[path])
            else:
                known = self._earlier_sources.get((path, self._stamps[path]))
                source = known or SourceFile(path, read_source(path).text)
            self.sources[path] = source
            self._characters += len(source.text)
        return self.sources[path]

    def parsed(self, path: Path, parse: Callable[[str, Tree | None], Tree]) -> Tree:
        """`parse` is given the file's text and its earlier tree. Raises InputError."""
        if path not in self._trees:
            self._trees[path] = parse(self.read(path).text, self._earlier_trees.get(path))
        tree: Tree = self._trees[path]
        return tree

    def neighbours(self, path: Path, suffix: str) -> Iterator[SourceFile]:
        """The other files with that suffix in a file's folder, but for those that cannot be read."""
        asked = path.parent, suffix
        if asked not in self._listings:
            self._listings[asked] = _listing(*asked)
        for other in self._listings[asked]:
            if real_name(other) != real_name(path):
                try:
                    yield self.read(other)
                except InputError:
                    continue


def absolute(path: Path) -> Path:
    """With no `..` in it. Links are not resolved."""
    try:
        return Path(os.path.normpath(path.absolute()))
    except OSError:
        return path


def real_name(path: Path) -> str:
    """The same for every path to one file."""
    try:
        return os.path.realpath(path)
    except (OSError, ValueError):
        return str(path)


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return Stamp(status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)


def _listing(folder: Path, suffix: str) -> list[Path]:
    try:
        with os.scandir(folder) as entries:
            names = [entry.name for entry in islice(entries, _MAX_FOLDER_ENTRIES)]
    except (OSError, ValueError):
        return []
    return [folder / name for name in sorted(names) if name.lower().endswith(suffix)]
