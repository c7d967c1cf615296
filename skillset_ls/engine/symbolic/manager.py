"""Sizes OxiDD's managers. Each reserves address space at once, and aborts the process if it cannot."""

import os
import sys
from functools import cache

from oxidd.bcdd import BCDDManager

# A node, its entries in the unique table as that grows, and its share of the operation cache.
_BYTES_PER_NODE = 64
# The stack of a manager's own thread, which is 1 GiB by default. The deepest diagrams allowed need 2 MiB.
_STACK_BYTES = 8 << 20
_M_ARENA_MAX = -8


def node_capacity(megabytes: int) -> int:
    """As many nodes as the memory limit allows. Under `ulimit -v`, room is left for other managers."""
    room = megabytes << 20
    if (free := _free_address_space()) is not None:
        room = min(room, free // 2)
    return min(1 << 30, max(1024, room // _BYTES_PER_NODE))


def new_manager(capacity: int, cache_entries: int) -> BCDDManager:
    os.environ.setdefault("OXIDD_STACK_SIZE", str(_STACK_BYTES))
    return BCDDManager(capacity, cache_entries, 1)


def _free_address_space() -> int | None:
    """None if there is no limit. Only Linux enforces one."""
    if sys.platform != "linux":
        return None
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return None
    import psutil

    _share_one_heap()
    return limit - psutil.Process().memory_info().vms


@cache
def _share_one_heap() -> None:
    """glibc would reserve 64 MiB of heap for each thread, and each manager starts two."""
    import ctypes

    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)
