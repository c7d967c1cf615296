"""`skillset-ls export`."""

import argparse
import sys
from pathlib import Path

from skillset_ls.api import InputError
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import failure_text
from skillset_ls.cli.model_selection import HasErrors, plain_net, selected_net
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import Style
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.unfold import TooManyTransitions
from skillset_ls.petri.writers import WRITERS
from skillset_ls.petri.writers.promela import write_promela
from skillset_ls.text.decoding import cause_of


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
        model = selected_net(path, arguments.model, events=not arguments.no_events)
        if arguments.to != "promela":
            written = WRITERS[arguments.to](plain_net(model, exit_places=not arguments.no_exit_places))
        elif isinstance(model, FoldedNet):
            written = write_promela(model)
        else:
            raise InputError("Only skillsets and TDL tasks go to Promela. Export a net to pnml, net or dot.")
    except HasErrors as errors:
        return _refuse(Failure(path, f"Nothing was exported, since {errors}.", ExitCode.FINDINGS))
    except (InputError, TooManyTransitions) as error:
        return _refuse(Failure(path, str(error)))
    return _write(written.encode(), arguments.output, Path(path))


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
