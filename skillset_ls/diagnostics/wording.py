"""Puts a report's model fields into words, for the command line and the editor alike."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from skillset_ls.diagnostics.report import FieldValue, names_in, property_verdicts
from skillset_ls.text.english import counted, listed, quoted

Fields = Mapping[str, FieldValue]


class Wording(NamedTuple):
    sound: str = "no fault was found"
    """What a complete check that finds no fault has shown."""
    faults: Callable[[Fields], list[str]] = lambda _: []
    """From the verdicts, so that a finding which is allowed or turned off still counts."""
    emptiness: Callable[[Fields], str | None] = lambda _: None
    """Says so if the model has nothing that `sound` could be true of."""
    sound_part: str = "no fault was found"
    part_faults: Callable[[Fields, str], list[str]] = lambda _, __: []
    """Those of one part, such as a skill."""
    sizes: Callable[[Fields], list[str]] = lambda _: []
    """What was counted besides states."""


def wording_of(language: str) -> Wording:
    return _LANGUAGES.get(language, Wording())


def state_count(count: int) -> str:
    # Decimal, since a count can pass the largest float.
    return counted(count, "state") if count < 10**12 else f"about {Decimal(count):.1e} states"


def properties_held(fields: Fields) -> list[str]:
    """A phrase, if any does."""
    return _properties(fields, True, "holds", "hold")


def _properties(fields: Fields, verdict: bool | None, singular: str, plural: str) -> list[str]:
    count = property_verdicts(fields).count(verdict)
    return [f"1 property {singular}" if count == 1 else f"{count:,} properties {plural}"] if count else []


_SKILL_FAULTS = {
    "unreachable_skills": "can never run",
    "blockable_skills": "can be blocked for good",
    "endless_skills": "can become unable to stop",
}


def _has_no_skills(fields: Fields) -> bool:
    # Where no skill ever runs again, any skill that there is would be in one of the two lists.
    return (
        bool(fields.get("deadset"))
        and fields.get("unreachable_skills") == fields.get("blockable_skills") == []
    )


def _skills_by_fault(fields: Fields) -> dict[str, list[str]]:
    lists = {phrase: names_in(fields.get(name)) for name, phrase in _SKILL_FAULTS.items()}
    return {phrase: skills for phrase, skills in lists.items() if skills}


def _skillset_faults(fields: Fields) -> list[str]:
    flags = {"deadlock": "can deadlock", "deadset": "can get stuck so that no skill runs"}
    if _has_no_skills(fields):
        del flags["deadset"]
    return [
        *(phrase for name, phrase in flags.items() if fields.get(name)),
        *(f"{listed(skills, noun='skills')} {phrase}" for phrase, skills in _skills_by_fault(fields).items()),
        *_properties(fields, False, "is violated", "are violated"),
        *(_properties(fields, None, "is not checked", "are not checked") if fields.get("states") else ()),
    ]


SKILLSET = Wording(
    "no deadlock, and every skill can always run again and stop",
    _skillset_faults,
    lambda fields: "has no skills" if _has_no_skills(fields) else None,
    "can always run again and stop",
    lambda fields, skill: [phrase for phrase, skills in _skills_by_fault(fields).items() if skill in skills],
)


def _task_faults(fields: Fields) -> list[str]:
    if fields.get("can_get_stuck"):
        return ["can get stuck"]
    if fields.get("live") is not False:
        return []
    return ["has a spawn that never runs" if fields.get("terminable") else "may never complete"]


TDL = Wording(
    "can always complete",
    _task_faults,
    lambda fields: (
        "can run for ever, and never gets stuck"
        if fields.get("live") and not fields.get("terminable")
        else None
    ),
)


def _net_faults(fields: Fields) -> list[str]:
    flags = {
        "can deadlock": fields.get("deadlock") is True,
        "is unbounded": fields.get("bounded") is False,
        "has a transition that never fires": fields.get("quasi_live") is False,
    }
    faults = [phrase for phrase, holds in flags.items() if holds]
    if pages := names_in(fields.get("stuck_pages")):
        noun = "page" if len(pages) == 1 else "pages"
        faults.append(f"{noun} {listed(quoted(pages), noun='pages')} can get stuck")
    return faults


def _net_sizes(fields: Fields) -> list[str]:
    classes, edges = fields.get("classes"), fields.get("edges")
    if not (isinstance(classes, int) and isinstance(edges, int)):
        return []
    return [f"{classes:,} state {'class' if classes == 1 else 'classes'} and {counted(edges, 'edge')}"]


NET = Wording("no deadlock, bounded, and every transition can fire", _net_faults, sizes=_net_sizes)

_LANGUAGES = {"skillset": SKILLSET, "tdl": TDL, "pnml": NET, "tina": NET}
