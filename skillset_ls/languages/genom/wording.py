"""The fields of a `.gen` file's report, in words."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Fields, ModelReport, names_in
from skillset_ls.diagnostics.schedule import time_text
from skillset_ls.diagnostics.wording import Reservation, Wording
from skillset_ls.text.english import counted, listed, quoted

UNBOUNDED = "unbounded"
_MOST_TASKS = 12


class GenomWording(Wording):
    verified = "every timed task meets its period"
    member_verified = ""

    def faults(self, fields: Fields) -> list[str]:
        tasks, found = _tasks(fields), []
        if isinstance(count := fields.get("untimed_faults"), int) and count:
            found.append(f"{counted(count, 'fault')} apart from timing")
        if starved := [name for name, task in tasks.items() if task["starved"]]:
            found.append(f"{listed(quoted(starved))} can starve")
        if late := [
            name for name, task in tasks.items() if task["schedulable"] is False and name not in starved
        ]:
            found.append(f"{listed(quoted(late))} can be late")
        return found

    def member_faults(self, fields: Fields, member: str) -> list[str]:
        task = _tasks(fields).get(member)
        if task is None or task["schedulable"]:
            return []
        if task["schedulable"] is False:
            return ["can starve" if task["starved"] else "can be late"]
        return ["no verdict"]

    def member_readings(self, fields: Fields, member: str) -> list[str]:
        return [f"worst {figures}"] if (figures := _figures(fields, member)) else []

    def vacuous(self, fields: Fields) -> str | None:
        return None if _tasks(fields) or fields.get("timing_needs") else "it has no codel to time"

    def reservation(self, fields: Fields, member: str | None = None) -> Reservation | None:
        if missing := names_in(fields.get("missing_files")):
            lacking = f"{listed(quoted(missing))} {'were' if missing[1:] else 'was'} not found"
            return Reservation("what was read passes", "a component may be left out", "", (lacking,))
        if not (needs := names_in(fields.get("timing_needs"))):
            return None
        return Reservation("its structure passes", "it is not timed", "", (f"timing needs {listed(needs)}",))

    def sizes(self, fields: Fields) -> list[str]:
        found = [f"{name} {figures}" for name in _tasks(fields) if (figures := _figures(fields, name))]
        return [f"at worst {listed(found, most=_MOST_TASKS, noun='tasks')}"] if found else []

    def readings(self, fields: Fields) -> list[str]:
        tasks, cores = _tasks(fields), fields.get("cores")
        if not tasks or not isinstance(cores, int):
            return []
        return [platform_text(cores, str(fields["policy"]), len(tasks))]

    def incomplete(self, model: ModelReport, reason: str) -> Finding:
        tasks = _tasks(model.fields)
        if any(task["starved"] for task in tasks.values()):
            names = [name for name, task in tasks.items() if task["starved"] is None]
            unknown = f"whether {listed(quoted(names))} can starve too"
        else:
            names = [name for name, task in tasks.items() if task["wcrt_us"] is None]
            unknown = f"the exact response time of {listed(quoted(names)) or 'each task'}"
        message = f"The check of '{model.name}' was ended by {reason}. Still unknown: {unknown}."
        if tasks and all(task["schedulable"] for task in tasks.values()):
            message += " Every task is proved to meet its period."
        return replace(super().incomplete(model, reason), message=message)


def platform_text(cores: int, policy: str, tasks: int) -> str:
    return "a core for each task" if cores >= tasks else f"{counted(cores, 'core')} under {policy}"


def as_number(time: Fraction) -> int | float:
    return time.numerator if time.denominator == 1 else float(time)


def milliseconds(microseconds: Fraction | float) -> str:
    return f"{_number(microseconds)} ms"


def _number(microseconds: Fraction | float) -> str:
    return time_text(float(microseconds / 1000))


def _tasks(fields: Fields) -> dict[str, Fields]:
    tasks = fields.get("tasks")
    return (
        {n: row for n, row in tasks.items() if isinstance(row, Mapping)} if isinstance(tasks, Mapping) else {}
    )


def _figures(fields: Fields, name: str) -> str | None:
    """Such as `45 of 50 ms`."""
    task, periods = _tasks(fields).get(name, {}), fields.get("periods_us")
    period = periods.get(name) if isinstance(periods, Mapping) else None
    exact, least, most = (task.get(key) for key in ("wcrt_us", "at_least_us", "at_most_us"))
    if not isinstance(period, int | float):
        return None
    if exact == UNBOUNDED:
        return f"over {_number(10 * period)} of {milliseconds(period)}"
    if isinstance(exact, int | float):
        return f"{_number(exact)} of {milliseconds(period)}"
    if not isinstance(least, int | float):
        return None
    upper = f"to {_number(most)}" if isinstance(most, int | float) else "or more"
    return f"{_number(least)} {upper} of {milliseconds(period)}"
