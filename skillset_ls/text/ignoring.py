"""Patterns in the syntax of `.gitignore`, and which files and folders they leave out."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class IgnoreRule(NamedTuple):
    base: Path
    """The absolute folder that the pattern starts from."""
    regex: re.Pattern[str]
    ignores: bool
    """False for a pattern that starts with `!`, which takes a path back in."""
    folders_only: bool


def ignore_rule(line: str, base: Path) -> IgnoreRule | None:
    """None for a blank line or a comment. Raises ValueError for a malformed pattern."""
    from pathspec import GitIgnoreSpec  # It is slow to import, and a check of named files needs none.

    # Whether a path is a folder is known, so it need not be guessed from a final slash.
    folders_only = line.rstrip().endswith("/")
    pattern = line.rstrip()[:-1] if folders_only else line
    try:
        patterns = GitIgnoreSpec.from_lines([pattern], backend="simple").patterns
    except re.error as error:
        raise ValueError(error) from error
    return next((IgnoreRule(base, p.regex, bool(p.include), folders_only) for p in patterns if p.regex), None)


def is_ignored(path: Path, is_folder: bool, rules: Iterable[IgnoreRule]) -> bool:
    """The last rule that matches decides. The folders above `path` are taken not to be ignored."""
    names: dict[Path, str] = {}
    ignored = False
    for rule in rules:
        if rule.ignores != ignored and (is_folder or not rule.folders_only):
            if rule.base not in names:
                names[rule.base] = path.relative_to(rule.base).as_posix()
            # pathspec marks with a group a match of some folder above the path, which git does not count.
            match = rule.regex.search(names[rule.base])
            ignored ^= match is not None and match.lastgroup is None
    return ignored
