"""`skillset-ls export`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from skillset_ls.api import InputError, Severity, load, result_of
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import diagnostics_text, failure_text
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import Style
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.unfold import TooManyTransitions, unfold
from skillset_ls.petri.writers import WRITERS
from skillset_ls.petri.writers.promela import write_promela
from skillset_ls.source.decoding import cause_of
from skillset_ls.source.options import Options
from skillset_ls.source.report import Report
from skillset_ls.source.wording import counted, listed, quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file that declares the model")
    parser.add_argument("--to", required=True, choices=[*WRITERS, "promela"], help="the format of the net")
    parser.add_argument("-o", "--output", metavar="PATH", help="write here, not to standard output")
    parser.add_argument("--model", metavar="NAME", help="the model, when the file has several")
    parser.add_argument("--no-events", action="store_true", help="leave out the events' transitions")
    parser.add_argument(
        "--no-exit-places", action="store_true", help="return a skill straight to idle when it ends"
    )


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    try:
        language, source = load(Path(path))
        text = source.text
        analysis = language.load().analyse(text, None, Options(path=Path(path).absolute()))
        errors = tuple(finding for finding in analysis.findings if finding.severity is Severity.ERROR)
        nets = analysis.nets(events=not arguments.no_events)
        # Models are independent, so one that is asked for by name does not need the others to be sound.
        if errors and all(net.name != arguments.model for net in nets):
            result = result_of(path, language.name, text, Report(errors, ()))
            sys.stderr.write(diagnostics_text(result, Style.of(sys.stderr)))
            message = f"Nothing was exported, since the file has {counted(len(errors), 'error')}."
            return _refuse(Failure(path, message, ExitCode.FINDINGS))
        model = _chosen(nets, arguments.model)
        if arguments.to == "promela":
            written = write_promela(model)
        else:
            written = WRITERS[arguments.to](unfold(model, exit_places=not arguments.no_exit_places))
    except (InputError, TooManyTransitions) as error:
        return _refuse(Failure(path, str(error)))
    return _write(written.encode(), arguments.output, Path(path))


def _chosen(nets: Sequence[FoldedNet], name: str | None) -> FoldedNet:
    if not nets:
        raise InputError("The file has no model to export.")
    matches = [net for net in nets if name in (None, net.name)]
    if len(matches) == 1:
        return matches[0]
    names = listed(quoted(net.name for net in nets), most=len(nets))
    if matches:
        raise InputError(f"The file has several models: {names}. Choose one with --model NAME.")
    raise InputError(f"The file has no model named '{name}'. It has {names}.")


def _write(data: bytes, output: str | None, source: Path) -> int:
    if output is None or output == "-":
        sys.stdout.buffer.write(data)
        return ExitCode.OK
    try:
        if Path(output).exists() and source.samefile(output):
            return _refuse(Failure(output, "The net would overwrite its own source. Choose another path."))
        Path(output).write_bytes(data)
    except OSError as error:
        return _refuse(Failure(output, f"The net could not be written. {cause_of(error)}"))
    return ExitCode.OK


def _refuse(failure: Failure) -> int:
    sys.stderr.write(failure_text(failure, Style.of(sys.stderr)))
    return failure.exit_code
