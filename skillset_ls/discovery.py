"""Searches a folder for the files to check. The command line and the server share it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from skillset_ls.configuration import FILE_NAME, read_exclusions
from skillset_ls.registry import is_source, language_of, unread_format
from skillset_ls.text.decoding import InputError, cause_of, read_source
from skillset_ls.text.files import absolute, real_name
from skillset_ls.text.folders import is_generated, is_skipped
from skillset_ls.text.ignoring import IgnoreRule, ignore_rule, is_ignored
from skillset_ls.text.spans import LINE_END


class Unsearched(NamedTuple):
    """A path that the search could not take, and that the user should hear of."""

    path: Path
    reason: str
    is_error: bool
    """True for a folder that may hold files to check, and false for a file in a format that is not read."""


class _Filter(NamedTuple):
    """What is left out within one folder."""

    git: tuple[IgnoreRule, ...] = ()
    excluded: tuple[IgnoreRule, ...] = ()

    def leaves_out(self, path: Path, is_folder: bool) -> bool:
        return any(is_ignored(path, is_folder, rules) for rules in self)

    def inside(self, folder: Path, config: Path | None) -> "_Filter":
        """With the rules of the folder's own files. `config` takes the place of every configuration file."""
        git, excluded = self
        if os.path.lexists(folder / ".git"):  # The rules of one repository do not reach into another.
            git = _git_rules(folder / ".git/info/exclude", folder)
        if config is None and os.path.lexists(folder / FILE_NAME):
            excluded = _exclusions(folder / FILE_NAME, folder)
        return _Filter(git + _git_rules(folder / ".gitignore", folder), excluded)


def search(
    root: Path, *, config: Path | None = None, max_folders: int | None = None
) -> Iterator[Path | Unsearched]:
    """The files beneath `root`, in order of name, but for those that are hidden, ignored or excluded."""
    # A link to a folder above the root must not widen the search.
    visited = {str(parent) for parent in Path(real_name(root)).parents}
    above = len(visited)
    pending = [(root, absolute(root), True, _filter_above(absolute(root), config))]
    while pending:
        path, full_path, is_folder, rules = pending.pop()
        if not is_folder:
            if is_source(path):
                yield path
            elif reason := unread_format(path):
                yield Unsearched(path, reason, is_error=False)
        elif (real := real_name(path)) not in visited:
            if len(visited) - above == max_folders:
                yield Unsearched(root, f"The search ended at the limit of {max_folders:,} folders.", True)
                return
            visited.add(real)
            try:
                with os.scandir(path) as entries:
                    children = {entry.name: _is_folder(entry) for entry in entries}
            except OSError as error:
                yield Unsearched(path, cause_of(error), is_error=True)
                continue
            if path == root or not is_generated(children):
                rules = rules.inside(full_path, config)
                for name, is_folder in sorted(children.items(), reverse=True):
                    is_candidate = not is_skipped(name) and (is_folder or _has_known_suffix(path / name))
                    if is_candidate and not rules.leaves_out(full_path / name, is_folder):
                        pending.append((path / name, full_path / name, is_folder, rules))


def is_found(file: Path, config: Path | None = None) -> bool:
    """Whether a search of the current folder takes this file; or of its own folder, if it lies elsewhere."""
    if not language_of(file):
        return False
    target, here = absolute(file), absolute(Path())
    root = here if here in target.parents else target.parent
    path, rules = root, _filter_above(root, config)
    for name in target.relative_to(root).parts:
        with suppress(OSError):  # Reading the file names the cause.
            if path != root and is_generated(child.name for child in path.iterdir()):
                return False
        path, rules = path / name, rules.inside(path, config)
        if is_skipped(name) or rules.leaves_out(path, path != target):
            return False
    return is_source(file)


def _has_known_suffix(path: Path) -> bool:
    return bool(language_of(path) or unread_format(path))


def _filter_above(root: Path, config: Path | None) -> _Filter:
    """The rules that reach the root from above. Any that would leave it out give way, since it was named."""
    folders = [*reversed(root.parents), root]
    rules = _Filter()
    if config:
        starts = absolute(config).parent, absolute(Path()), root
        start = next(folder for folder in starts if folder in folders)
    for folder, child in zip(folders, [*folders[1:], None], strict=True):
        if config and folder == start:
            rules = rules._replace(excluded=_exclusions(config, folder))
        if child:
            rules = _Filter(*(() if is_ignored(child, True, r) else r for r in rules.inside(folder, config)))
    return rules


def _git_rules(file: Path, base: Path) -> tuple[IgnoreRule, ...]:
    """As git does, it passes over a file that it cannot read, and a pattern that is malformed."""
    rules = []
    with suppress(InputError):
        for line in LINE_END.split(read_source(file).text):
            with suppress(ValueError):
                rules.append(ignore_rule(line, base))
    return tuple(filter(None, rules))


def _exclusions(config: Path, base: Path) -> tuple[IgnoreRule, ...]:
    try:
        return tuple(filter(None, (ignore_rule(pattern, base) for pattern in read_exclusions(config))))
    except InputError:
        return ()  # The check of each file that it applies to reports what is wrong with it.


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False  # Reading it as a file names the cause.
