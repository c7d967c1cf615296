"""Looks for processes that should have ended."""

import time
from contextlib import suppress

import psutil


def survivors(processes, timeout=10):
    """Those that still run after `timeout`, which are then killed. An orphan's zombie counts as ended."""
    deadline = time.monotonic() + timeout
    while (running := [p for p in processes if _runs(p)]) and time.monotonic() < deadline:
        psutil.wait_procs(running, timeout=0.05)
    for process in running:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    return running


def _runs(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
