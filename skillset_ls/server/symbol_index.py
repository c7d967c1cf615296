"""The symbols of a workspace's saved files. A file is read again only when its time or size has changed."""

import logging
import threading
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from skillset_ls.discovery import Unsearched, search
from skillset_ls.language.navigation import Kind, Symbol
from skillset_ls.server.queries import Target, saved_target
from skillset_ls.server.sources import Source
from skillset_ls.text.files import Stamp, real_name, stamp_of
from skillset_ls.text.spans import Span

log = logging.getLogger(__name__)


class Limits(NamedTuple):
    folders: int = 20_000
    files: int = 2_000
    size: int = 20 * 2**20
    """The bytes in all files together."""
    seconds: float = 3
    """How long one search may read files. The next search reads on."""


class IndexedSymbol(NamedTuple):
    name: str
    kind: Kind
    container: str
    source: Source
    span: Span


def symbols_in(target: Target) -> list[IndexedSymbol]:
    """Leaves out the clauses that have only a keyword for a name."""

    def flat(symbols: Sequence[Symbol], path: tuple[str, ...]) -> Iterator[IndexedSymbol]:
        for symbol in symbols:
            if symbol.kind is not Kind.KEYWORD:
                yield IndexedSymbol(symbol.name, symbol.kind, ".".join(path), target.source, symbol.name_span)
            yield from flat(symbol.children, (*path, symbol.name))

    return list(flat(target.navigation.symbols(), ()))


class SymbolIndex:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._files: dict[Path, tuple[Stamp, list[IndexedSymbol]]] = {}
        self._lock = threading.Lock()

    def symbols(
        self, roots: Iterable[Path], skipped: Collection[str | None], encoding: str
    ) -> tuple[list[IndexedSymbol], bool]:
        """The symbols, and whether they are all, with no limit met. `skipped` has real names. It blocks."""
        with self._lock:
            paths, is_all = self._paths(roots)
            deadline, room = time.monotonic() + self._limits.seconds, self._limits.size
            known, self._files = self._files, {}
            for real, path in paths.items():
                if real in skipped or (stamp := stamp_of(path)) is None:
                    continue
                is_known = path in known and known[path][0] == stamp
                if stamp.size > room or not (is_known or time.monotonic() < deadline):
                    is_all = False
                    continue
                self._files[path] = known[path] if is_known else (stamp, _read(path, encoding))
                room -= stamp.size if self._files[path][1] else 0
            return [each for _, symbols in self._files.values() for each in symbols], is_all

    def _paths(self, roots: Iterable[Path]) -> tuple[dict[str, Path], bool]:
        """The files by their real names, and whether they are all."""
        paths: dict[str, Path] = {}
        is_all = True
        for found in (each for root in roots for each in search(root, max_folders=self._limits.folders)):
            if isinstance(found, Unsearched):
                is_all &= not found.is_error
            elif len(paths) >= self._limits.files:
                return paths, False
            else:
                paths.setdefault(real_name(found), found)
        return paths, is_all


def _read(path: Path, encoding: str) -> list[IndexedSymbol]:
    try:
        target = saved_target(path, encoding)
        return symbols_in(target) if target else []
    except Exception:
        log.exception("The symbols of %s could not be listed", path)
        return []
