"""Finds the one model of a file that a command is to work on."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from skillset_ls.api import InputError, Severity, load, result_of
from skillset_ls.budget import Budget
from skillset_ls.cli.formats.text import diagnostics_text
from skillset_ls.cli.terminal import Style
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.report import Report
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


def selected_net(path: str, name: str | None, *, events: bool = True) -> FoldedNet | PetriNet:
    """Raises InputError or HasErrors."""
    language, source = load(Path(path))
    analysis = language.analyse(source.text, None, Options(path=Path(path).absolute()))
    errors = tuple(finding for finding in analysis.findings if finding.severity is Severity.ERROR)
    nets = analysis.nets(events=events)
    names = [net.name for net in nets]
    if name is not None and name not in names:
        # The first report comes at once, and has the models with errors too.
        declared = [model.name for model in next(analysis.check(Budget())).models]
        if names or declared:
            name = _full_name(name, list(dict.fromkeys([*declared, *names])))
    # Models are independent, so one that is asked for by name does not need the others to be sound.
    if errors and name not in names:
        result = result_of(path, language.name, source.text, Report(errors, ()))
        sys.stderr.write(diagnostics_text(result, result.diagnostics, Style.of(sys.stderr)))
        raise HasErrors(f"the file has {counted(len(errors), 'error')}")
    matches = [net for net in nets if name in (None, net.name)]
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


def _full_name(name: str, names: Sequence[str]) -> str:
    """`sample` and `Arm::sample` stand for `sci::Arm::sample`."""
    matches = [name] if name in names else [full for full in names if full.endswith(f"::{name}")]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(f"Several models are named '{name}': {_name_list(matches)}. Give the full name.")
    raise InputError(f"The file has no model named '{name}'. It has {_name_list(names)}.")


def _name_list(names: Sequence[str]) -> str:
    return listed(quoted(names), most=len(names))
