"""One line on a model: its size, and what the check showed."""

from collections.abc import Callable
from decimal import Decimal

from skillset_ls.api import FileResult, Model
from skillset_ls.cli.terminal import GREEN, RED, YELLOW, Style
from skillset_ls.source.wording import counted, listed


def verdict(model: Model, result: FileResult, style: Style) -> str:
    faults_of, sound = _LANGUAGES[result.language]
    faults = faults_of(model)
    parts = [] if model.states is None else [_states(model.states)]
    parts += (style.paint(style.safe(fault), RED) for fault in faults)
    if not model.complete:
        limited = any(d.code == "incomplete" and d.range == model.range for d in result.diagnostics)
        parts.append(style.paint("incomplete" if limited else "not checked, because of errors", YELLOW))
    elif not faults:
        parts.append(style.paint(sound, GREEN))
    return "; ".join(parts)


def _states(count: int) -> str:
    # Decimal, since a count can pass the largest float.
    return counted(count, "state") if count < 10**12 else f"about {Decimal(count):.1e} states"


def _skillset_faults(model: Model) -> list[str]:
    flags = {"deadlock": "can deadlock", "deadset": "can get stuck so that no skill runs"}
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


# For each language: a model's faults, and what a complete check that finds none has shown.
_LANGUAGES: dict[str, tuple[Callable[[Model], list[str]], str]] = {
    "skillset": (_skillset_faults, "no deadlock, and every skill can always run again and stop"),
}
