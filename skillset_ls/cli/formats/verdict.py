"""One line on a model: its size, and what the check showed."""

from skillset_ls.api import FileResult, Model
from skillset_ls.cli.terminal import GREEN, RED, YELLOW, Style
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.diagnostics.wording import properties_held, state_count
from skillset_ls.registry import LANGUAGES


def verdict(model: Model, result: FileResult, style: Style) -> str:
    faults, wording = faults_of(model, result), LANGUAGES[result.language].wording
    parts = [] if model.states is None else [state_count(model.states)]
    parts += wording.sizes(model.fields)
    parts += map(style.safe, wording.readings(model.fields))
    parts += (style.paint(style.safe(fault), RED) for fault in faults)
    if not model.complete:
        limited = (model.path, model.range) in (
            (d.path, d.range) for d in result.diagnostics if d.rule == INCOMPLETE
        )
        parts.append(style.paint("incomplete" if limited else "not checked, because of errors", YELLOW))
    elif empty := wording.vacuous(model.fields):
        parts.append(empty)
    elif not faults:
        parts.append(style.paint(wording.verified, GREEN))
    return "; ".join([*parts, *properties_held(model.fields)])


def faults_of(model: Model, result: FileResult) -> list[str]:
    return LANGUAGES[result.language].wording.faults(model.fields)
