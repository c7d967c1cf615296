"""Finds the files that the paths on a command line stand for."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from skillset_ls.api import known_suffixes
from skillset_ls.cli.outcome import Failure
from skillset_ls.registry import is_source
from skillset_ls.text.decoding import cause_of
from skillset_ls.text.folders import is_generated, is_skipped


def discover(paths: Iterable[str]) -> list[str | Failure]:
    """Each file once, in the order given, and by name within a folder."""
    found: dict[str, str | Failure] = {}
    for path in paths:
        for item in _expand(path):
            found.setdefault(os.path.realpath(item if isinstance(item, str) else item.path), item)
    return list(found.values())


def _expand(path: str) -> list[str | Failure]:
    if not path:
        # Most likely an unset shell variable, which Path would take for the current folder.
        return [Failure(path, "The path is empty.")]
    if not _is_folder(Path(path)):
        return [path]
    nothing = Failure(path, f"The folder has nothing to check: no model in a {known_suffixes()} file.")
    return list(_walk(Path(path))) or [nothing]


def _walk(root: Path) -> Iterator[str | Failure]:
    # A link to a folder above the root must not widen the search.
    visited = set(root.resolve().parents)
    pending = [root]
    while pending:
        path = pending.pop()
        if not _is_folder(path):
            if is_source(path):
                yield str(path)
        elif (real := path.resolve()) not in visited:
            visited.add(real)
            try:
                names = sorted((child.name for child in path.iterdir()), reverse=True)
            except OSError as error:
                yield Failure(str(path), cause_of(error))
                continue
            if path == root or not is_generated(names):
                pending += (path / n for n in names if not is_skipped(n))


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:
        return False  # Reading it as a file names the cause.
