"""What a generator hands over to be written, and the filling of templates."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from string import Template
from typing import NamedTuple

from skillset_ls.codegen.program import Program

_TEMPLATES = Path(__file__).parent / "templates"

USER_FILE = "actions"
"""The stem of the user's file. Bodies that the net gains later go in `actions_2` and so on."""
NUMBERED_USER_FILE = rf"{USER_FILE}(?:_\d+)?"

Owners = Mapping[str, str]
"""For each CODE transition, the stem of the user's file that has its body."""


class Target(NamedTuple):
    """A programming language."""

    comment: str
    suffixes: tuple[str, ...]
    """The endings of its source files. The first is that of the files which the user fills in."""
    body_files: str
    """A pattern for the stems of the files in which bodies count."""
    build_command: str
    defines: Callable[[str, str], bool]
    """Whether a source text has the body for a transition's stem."""
    user_file: Callable[[Program, str, Collection[str]], str]
    """The first text of the user's file with this stem, which has bodies for these transitions."""


def filled(folder: str, name: str, **values: object) -> str:
    return Template((_TEMPLATES / folder / name).read_text("utf-8")).substitute(values)


def filled_folder(folder: str, **values: object) -> dict[str, str]:
    """The text of each file that is not the user's, by its name."""
    names = sorted(path.name for path in (_TEMPLATES / folder).iterdir() if path.suffix != ".user")
    return {name: filled(folder, name, **values) for name in names}
