"""Asks pkg-config where an installed package keeps its include files."""

import os
import re
import shlex
import shutil
import subprocess
import time
from functools import lru_cache
from pathlib import Path

_SECONDS_TO_ANSWER = 2
_SECONDS_REMEMBERED = 60
# Neither an option nor a path can pass for a name.
_REQUIREMENT = re.compile(r"(?<![^\s,])([A-Za-z0-9_][\w.+-]*)(?:\s*[<>=!]+(?![<>=!])\s*[^\s,]+)?(?![^\s,])")


def package_names(requirements: str) -> list[str]:
    """Without their versions: `a >= 1.2, b` gives `a` and `b`."""
    return _REQUIREMENT.findall(requirements)


def include_folders(package: str) -> tuple[Path, ...]:
    """Empty if pkg-config or the package is not installed."""
    environment = tuple(os.environ.get(name) for name in ("PATH", "PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR"))
    return _ask(package, (environment, time.monotonic() // _SECONDS_REMEMBERED))


@lru_cache(maxsize=128)
def _ask(package: str, _cache_key: object) -> tuple[Path, ...]:
    program = shutil.which("pkg-config")
    # On Windows, `which` also looks in the current folder, which may be a project that is not trusted.
    if program is None or not Path(program).is_absolute():
        return ()
    try:
        answer = subprocess.run(
            [program, "--cflags-only-I", package],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS_TO_ANSWER,
            env={**os.environ, "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1"},
            check=True,
        )
        flags = shlex.split(os.fsdecode(answer.stdout))
    except (OSError, ValueError, subprocess.SubprocessError):
        return ()
    return tuple(Path(flag[2:]) for flag in flags if flag.startswith("-I"))
