"""What a search through a project's folders passes over."""

from collections.abc import Iterable

_SKIPPED_NAMES = {"node_modules", "__pycache__"}
# Files that mark a virtual environment, a cache, and colcon's build and install folders.
_GENERATED_MARKERS = {"pyvenv.cfg", "CACHEDIR.TAG", ".built_by", ".colcon_install_layout"}


def is_skipped(name: str) -> bool:
    return name.startswith(".") or name in _SKIPPED_NAMES


def is_generated(names_in_folder: Iterable[str]) -> bool:
    return not _GENERATED_MARKERS.isdisjoint(names_in_folder)
