"""One line on a model: its size, and what the check showed."""

from skillset_ls.api import FileResult, Model
from skillset_ls.cli.terminal import GREEN, RED, YELLOW, Style
from skillset_ls.diagnostics.wording import properties_held, state_count, wording_of


def verdict(model: Model, result: FileResult, style: Style) -> str:
    faults, wording = faults_of(model, result), wording_of(result.language)
    parts = [] if model.states is None else [state_count(model.states)]
    parts += wording.sizes(model.fields)
    parts += (style.paint(style.safe(fault), RED) for fault in faults)
    if not model.complete:
        limited = any(d.code == "incomplete" and d.range == model.range for d in result.diagnostics)
        parts.append(style.paint("incomplete" if limited else "not checked, because of errors", YELLOW))
    elif empty := wording.emptiness(model.fields):
        parts.append(empty)
    elif not faults:
        parts.append(style.paint(wording.sound, GREEN))
    return "; ".join([*parts, *properties_held(model.fields)])


def faults_of(model: Model, result: FileResult) -> list[str]:
    return wording_of(result.language).faults(model.fields)
