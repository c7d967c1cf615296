"""Finds the one model of a file that a command is to work on."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from skillset_ls.api import InputError, Severity, load, result_of
from skillset_ls.budget import Budget
from skillset_ls.cli.batch import add_option_arguments, options_from
from skillset_ls.cli.formats.text import diagnostics_text
from skillset_ls.cli.terminal import Style
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.schedule import Schedule
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.unfold import unfold
from skillset_ls.text.english import counted, listed, quoted


class HasErrors(Exception):
    """The file's errors have been printed. The exception's text counts them: `the file has 2 errors`."""


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file that declares the model")
    parser.add_argument("--model", metavar="NAME", help="the model, when the file has several")
    parser.add_argument("--no-events", action="store_true", help="leave out the events' transitions")
    parser.add_argument("--no-exit-places", action="store_true", help="return what ends straight to idle")
    add_option_arguments(parser)


def selected_schedule(arguments: argparse.Namespace) -> Schedule:
    """Checks the file, and gives the schedule that `--task` names. Raises InputError or HasErrors."""
    language, analysis = _analysed(arguments)
    if errors := tuple(finding for finding in analysis.findings if finding.prevents_check):
        raise _printed(errors, arguments.file, language, analysis)
    schedules = analysis.schedules(Budget(arguments.timeout))
    if not schedules:
        raise InputError(
            "The check of the file gave no schedule to draw. 'skillset-ls check' shows its result."
        )
    name = arguments.task
    for schedule in schedules:
        if name in (None, schedule.subject):
            return schedule
    known = _name_list([schedule.subject for schedule in schedules])
    raise InputError(f"There is no schedule of '{name}'. The file has those of {known}.")


def selected_net(arguments: argparse.Namespace) -> FoldedNet | PetriNet:
    """Raises InputError or HasErrors."""
    language, analysis = _analysed(arguments)
    name: str | None = arguments.model
    errors = tuple(finding for finding in analysis.findings if finding.severity is Severity.ERROR)
    nets = analysis.nets(events=not arguments.no_events)
    names = [net.name for net in nets]
    if name is not None and name not in names:
        # The first report comes at once, and has the models with errors too.
        declared = [model.name for model in next(analysis.check(Budget())).models]
        if names or declared:
            name = _full_name(name, list(dict.fromkeys([*declared, *names])))
    # Models are independent, so one that is asked for by name does not need the others to be sound.
    if errors and name not in names:
        raise _printed(errors, arguments.file, language, analysis)
    matches = [net for net in nets if name in (None, net.name)]
    if len(matches) > 1 and len(models := next(analysis.check(Budget())).models) == 1:
        # The file is one model, and the other nets are parts of it.
        matches = [net for net in matches if net.name == models[0].name] or matches
    if len(matches) == 1:
        return matches[0]
    if len({net.name for net in matches}) == 1:
        raise InputError(f"The file has several models named '{matches[0].name}'. Rename them.")
    if matches:
        raise InputError(f"The file has several models: {_name_list(names)}. Choose one with --model NAME.")
    raise InputError(f"The net of '{name}' is too large to build." if nets else "The file has no model.")


def plain_net(net: FoldedNet | PetriNet, *, exit_places: bool = True) -> PetriNet:
    """Raises TooManyTransitions."""
    return net if isinstance(net, PetriNet) else unfold(net, exit_places=exit_places)


def _analysed(arguments: argparse.Namespace) -> tuple[Language, Analysis]:
    path = Path(arguments.file)
    language, source = load(path)
    # An error keeps a net from being built, whatever severity the configuration gives it.
    options = replace(options_from(arguments, path), severities={})
    return language, language.analyse(source.text, None, options)


def _printed(errors: tuple[Finding, ...], path: str, language: Language, analysis: Analysis) -> HasErrors:
    result = result_of(path, language.name, analysis.text, Report(errors, ()))
    sys.stderr.write(diagnostics_text(result, result.diagnostics, Style.of(sys.stderr)))
    return HasErrors(f"the file has {counted(len(errors), 'error')}")


def _full_name(name: str, names: Sequence[str]) -> str:
    """`sample` and `Arm::sample` stand for `sci::Arm::sample`, and `move` for `lift.move`."""
    matches = (
        [name] if name in names else [full for full in names if full.endswith((f"::{name}", f".{name}"))]
    )
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(f"Several models are named '{name}': {_name_list(matches)}. Give the full name.")
    raise InputError(f"The file has no model named '{name}'. It has {_name_list(names)}.")


def _name_list(names: Sequence[str]) -> str:
    return listed(quoted(names), most=len(names))
