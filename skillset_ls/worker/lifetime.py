"""Ends a worker process when its parent dies, however it dies.

The worker cannot watch for that itself, since a native call may hold the interpreter's lock for minutes.
Linux's kernel does it on request. Elsewhere a second, idle process waits for the parent's pipe to close.
"""

import signal
import subprocess
import sys

NEEDS_GUARD = sys.platform != "linux"

_PR_SET_PDEATHSIG = 1
_GUARD = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.stdin.buffer.read()
os.kill(int(sys.argv[1]), 9)
"""

if sys.platform == "win32":
    NO_WINDOW = subprocess.CREATE_NO_WINDOW
else:
    NO_WINDOW = 0


def die_with_parent() -> None:
    """Called in the worker. To Linux, its parent is the thread that started it."""
    if sys.platform == "linux" and not NEEDS_GUARD:
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def start_guard(pid: int) -> "subprocess.Popen[bytes] | None":
    """Called in the parent, which kills the guard before it lets go of `pid`."""
    if not NEEDS_GUARD:
        return None
    return subprocess.Popen(
        [sys.executable, "-I", "-S", "-c", _GUARD, str(pid)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=NO_WINDOW,
    )
