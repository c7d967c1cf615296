"""Finds the files that the paths on a command line stand for."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from skillset_ls.api import known_suffixes
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.outcome import Failure


def expand_paths(
    paths: Iterable[str], config: str | None = None, *, force_exclude: bool = False
) -> list[str | Failure]:
    """Each file once, in the order given, and by name within a folder."""
    found: dict[str, str | Failure] = {}
    for path in paths:
        for item in _expand(path, Path(config) if config else None, force_exclude):
            name = os.path.realpath(item if isinstance(item, str) else item.path)
            if item == path and isinstance(found.get(name), Failure):
                del found[name]  # A file that is named is not passed over.
            found.setdefault(name, item)
    return list(found.values())


def without_skips(files: Iterable[str | Failure]) -> list[str | Failure]:
    return [file for file in files if isinstance(file, str) or not file.is_skip]


def _expand(path: str, config: Path | None, force_exclude: bool) -> Iterator[str | Failure]:
    if not path:
        # Most likely an unset shell variable, which Path would take for the current folder.
        yield Failure(path, "The path is empty.")
        return
    if not os.path.isdir(path):  # noqa: PTH112  Path.is_dir can raise; reading the file names the cause.
        if not force_exclude or _is_found(path, config):
            yield path
        return
    from skillset_ls.discovery import search

    is_empty = True
    for item in search(Path(path), config=config):
        is_empty &= not (isinstance(item, Path) or item.is_error)
        if isinstance(item, Path):
            yield str(item)
        else:
            yield Failure(str(item.path), item.reason, ExitCode.BAD_INPUT if item.is_error else ExitCode.OK)
    if is_empty:
        rest = "What .gitignore or 'exclude' lists is passed over."
        yield Failure(path, f"The folder has nothing to check: no model in a {known_suffixes()} file. {rest}")


def _is_found(path: str, config: Path | None) -> bool:
    from skillset_ls.discovery import is_found

    return is_found(Path(path), config)
