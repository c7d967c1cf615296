"""One line on a model: its size, and what the check showed."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from skillset_ls.api import FileResult, Model
from skillset_ls.cli.terminal import GREEN, RED, YELLOW, Style
from skillset_ls.source.wording import counted, listed


def verdict(model: Model, result: FileResult, style: Style) -> str:
    faults = faults_of(model, result)
    parts = [] if model.states is None else [_states(model.states)]
    parts += (style.paint(style.safe(fault), RED) for fault in faults)
    if not model.complete:
        limited = any(d.code == "incomplete" and d.range == model.range for d in result.diagnostics)
        parts.append(style.paint("incomplete" if limited else "not checked, because of errors", YELLOW))
    elif empty := _LANGUAGES[result.language].emptiness(model):
        parts.append(empty)
    elif not faults:
        parts.append(style.paint(_LANGUAGES[result.language].sound, GREEN))
    return "; ".join(parts)


def faults_of(model: Model, result: FileResult) -> list[str]:
    """From the verdicts, so that a finding which is allowed or turned off still counts."""
    return _LANGUAGES[result.language].faults(model)


def _states(count: int) -> str:
    # Decimal, since a count can pass the largest float.
    return counted(count, "state") if count < 10**12 else f"about {Decimal(count):.1e} states"


def _has_no_skills(model: Model) -> bool:
    # Where no skill ever runs again, any skill that there is would be in one of the two lists.
    fields = model.fields
    return (
        bool(fields.get("deadset"))
        and fields.get("unreachable_skills") == fields.get("blockable_skills") == []
    )


def _skillset_faults(model: Model) -> list[str]:
    flags = {"deadlock": "can deadlock", "deadset": "can get stuck so that no skill runs"}
    if _has_no_skills(model):
        del flags["deadset"]
    lists = {
        "unreachable_skills": "can never run",
        "blockable_skills": "can be blocked for good",
        "endless_skills": "can become unable to stop",
    }
    faults = [phrase for name, phrase in flags.items() if model.fields.get(name)]
    for name, phrase in lists.items():
        skills = model.fields.get(name)
        if isinstance(skills, list) and skills:
            faults.append(f"{listed(skills, noun='skills')} {phrase}")
    return faults


class _Wording(NamedTuple):
    faults: Callable[[Model], list[str]]
    emptiness: Callable[[Model], str | None]
    """Says so if the model has nothing that `sound` could be true of."""
    sound: str
    """What a complete check that finds no fault has shown."""


_LANGUAGES = {
    "skillset": _Wording(
        _skillset_faults,
        lambda model: "has no skills" if _has_no_skills(model) else None,
        "no deadlock, and every skill can always run again and stop",
    ),
}
