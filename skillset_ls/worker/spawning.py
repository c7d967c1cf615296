"""Starts worker processes. It imports little, so a command can start one before it imports the rest."""

import atexit
import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from skillset_ls.worker.forking import ForkedWorker, can_fork
from skillset_ls.worker.imports import PACKAGE, trusted_path
from skillset_ls.worker.lifetime import NO_WINDOW

EVERY_LANGUAGE = ("*",)

# Loads the package from the parent's copy, even if another comes first on the path. `-c` puts the current
# folder on the path, so only built-in modules are imported until the path has been replaced.
_BOOTSTRAP = """
import gc, sys
gc.disable()
sys.path[:] = sys.argv[3:]
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
spec = PathFinder.find_spec("skillset_ls", sys.argv[2:3])
sys.modules[spec.name] = module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from skillset_ls.worker.child import main
main(sys.argv[1].split("/"))
"""

Child: TypeAlias = "subprocess.Popen[bytes] | ForkedWorker"

_started_early: list[Child] = []


def start_early(suffixes: Iterable[str]) -> None:
    """Starts the next process for `spawn`. Call it on the main thread: the process dies with its thread."""
    try:
        child = ForkedWorker(list(suffixes)) if can_fork() else _new_process(suffixes)
    except OSError:
        return  # `spawn` will meet the same error, and report it.
    _started_early.append(child)
    atexit.register(_end_unused)


def spawn(suffixes: Iterable[str]) -> Child:
    """While it waits for its first job, the process loads the languages of files with these suffixes."""
    try:
        return _started_early.pop()
    except IndexError:
        return _new_process(suffixes)


def _end_unused() -> None:
    while _started_early:
        child = _started_early.pop()
        child.kill()
        child.wait()
        for stream in filter(None, (child.stdin, child.stdout, child.stderr)):
            stream.close()


def _new_process(suffixes: Iterable[str]) -> "subprocess.Popen[bytes]":
    python = [sys.executable, "-S"] if sys.flags.no_site else [sys.executable]
    return subprocess.Popen(
        [*python, "-c", _BOOTSTRAP, "/".join(suffixes), str(PACKAGE.parent), *trusted_path()],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        cwd=Path(sys.executable).parent,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
        creationflags=NO_WINDOW,
    )
