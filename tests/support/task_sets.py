"""Writes periodic tasks as a net in Tina's format."""

from typing import NamedTuple


class Task(NamedTuple):
    period: int
    priority: int
    steps: list
    """(least time, most time) for each piece of code, with a third item if it holds that lock."""
    deadline: int | None = None


def task_net(tasks, cores=1, scale=1):
    lines = ["net tasks", f"# @cores {cores}"]
    lines += sorted({f"pl {step[2]} (1)" for task in tasks for step in task.steps if step[2:]})
    for number, (period, priority, steps, deadline) in enumerate(tasks):
        t, time = f"t{number}", period * scale
        lines += [
            f"# @code {' '.join(f'{t}_work{k}' for k in range(len(steps)))} priority {priority}",
            f"# @deadline {t}_release -> {t}_done within {(deadline or period) * scale}",
            f"pl {t}_due (1)",
            f"pl {t}_idle (1)",
            f"tr {t}_release [0,0] {t}_due -> {t}_asleep {t}_ready",
            f"tr {t}_period [{time},{time}] {t}_asleep -> {t}_due",
            f"tr {t}_begin [0,0] {t}_ready {t}_idle -> {t}_at0",
            f"tr {t}_done [0,0] {t}_at{len(steps)} -> {t}_idle",
        ]
        for k, (low, high, *lock) in enumerate(steps):
            if lock:
                lines.append(f"tr {t}_take{k} [0,0] {t}_at{k} {lock[0]} -> {t}_in{k}")
            source, outputs = f"{t}_{'in' if lock else 'at'}{k}", " ".join([f"{t}_at{k + 1}", *lock])
            lines.append(f"tr {t}_work{k} [{low * scale},{high * scale}] {source} -> {outputs}")
    return "\n".join(lines) + "\n"
