"""Where code may be imported from. A robot's workspace can hold a `lark.py`, and it must never run."""

import sys
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).absolute().parents[1]


def trusted_path() -> list[str]:
    """`sys.path` without the current folder and the main script's folder."""
    untrusted = set()
    with suppress(OSError):  # The current folder may have been deleted.
        untrusted.add(Path.cwd().resolve())
    if script := getattr(sys.modules.get("__main__"), "__file__", None):
        untrusted.add(Path(script).resolve().parent)
    folders = [folder for folder in map(Path, sys.path) if folder.is_absolute()]
    trusted = [folder for folder in folders if folder.resolve() not in untrusted]
    # After `pip install --target`, the dependencies lie beside this package, wherever that is.
    return list(dict.fromkeys(map(str, [*trusted, PACKAGE.parent])))
