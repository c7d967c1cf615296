"""One line on a model: its size, and what the check showed."""

from skillset_ls.api import FileResult, Model
from skillset_ls.cli.terminal import GREEN, RED, YELLOW, Style
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.diagnostics.wording import Reservation, Switch, properties_held, state_count
from skillset_ls.registry import LANGUAGES


def verdict(model: Model, result: FileResult, style: Style) -> str:
    faults, wording = faults_of(model, result), LANGUAGES[result.language].wording
    parts = [] if model.states is None else [state_count(model.states)]
    reservation = reservation_of(model, result)
    if reservation and not faults and not any(d.severity.fails for d in result.diagnostics):
        return "; ".join([*parts, style.paint(style.safe(reservation.phrase(has_passed=True)), YELLOW)])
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
    elif not (faults or reservation):
        parts.append(style.paint(wording.verified, GREEN))
    parts += properties_held(model.fields)
    parts += map(style.safe, wording.figures(model.fields))
    if reservation:
        parts.append(style.paint(style.safe(reservation.phrase(has_passed=False)), YELLOW))
    return "; ".join(filter(None, [*parts, wording.basis(model.fields)]))


def reservation_of(model: Model, result: FileResult) -> Reservation | None:
    return LANGUAGES[result.language].wording.reservation(model.fields) if model.complete else None


def switch_of(model: Model, result: FileResult) -> Switch | None:
    reservation = reservation_of(model, result)
    return reservation.switch if reservation else None


def faults_of(model: Model, result: FileResult) -> list[str]:
    return LANGUAGES[result.language].wording.faults(model.fields)
