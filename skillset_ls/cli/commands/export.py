"""`skillset-ls export`."""

import argparse
import sys
from pathlib import Path

from skillset_ls.api import InputError
from skillset_ls.cli.batch import add_timeout_argument
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import refuse
from skillset_ls.cli.model_selection import (
    HasErrors,
    add_model_arguments,
    plain_net,
    selected_net,
    selected_schedule,
)
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import YELLOW, Style
from skillset_ls.diagnostics.gantt import gantt_svg
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.unfold import TooManyTransitions
from skillset_ls.petri.writers import WRITERS, warning_for
from skillset_ls.petri.writers.promela import write_promela
from skillset_ls.text.decoding import cause_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument(
        "--to",
        required=True,
        choices=[*WRITERS, "promela", "svg"],
        help="the format of the net, or svg for a schedule",
    )
    parser.add_argument("--flat", action="store_true", help="write no pages, which some tools cannot read")
    parser.add_argument("--task", metavar="NAME", help="the task or deadline whose worst schedule is drawn")
    add_timeout_argument(parser, "the check that finds a schedule")
    parser.add_argument("-o", "--output", metavar="PATH", help="write here, not to standard output")


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    try:
        if arguments.to == "svg":
            return _write(gantt_svg(selected_schedule(arguments)).encode(), arguments.output, Path(path))
        model = selected_net(arguments)
        if arguments.to != "promela":
            net = plain_net(model, exit_places=not arguments.no_exit_places)
            net = net.flat() if arguments.flat else net
            written = WRITERS[arguments.to](net)
            if warning := warning_for(arguments.to, net):
                style = Style.of(sys.stderr)
                sys.stderr.write(
                    f"{style.paint('warning', YELLOW)}: {warning} Add --flat to write one page.\n"
                )
        elif isinstance(model, FoldedNet):
            written = write_promela(model)
        else:
            raise InputError("A net file cannot be written as Promela. Export it to pnml, net or dot.")
    except HasErrors as errors:
        return refuse(Failure(path, f"Nothing was exported, since {errors}.", ExitCode.FINDINGS))
    except (InputError, TooManyTransitions) as error:
        return refuse(Failure(path, str(error)))
    return _write(written.encode(), arguments.output, Path(path))


def _write(data: bytes, output: str | None, source: Path) -> int:
    if output is None or output == "-":
        sys.stdout.buffer.write(data)
        return ExitCode.OK
    try:
        if Path(output).exists() and source.samefile(output):
            return refuse(Failure(output, "The net would overwrite its own source. Choose another path."))
        Path(output).write_bytes(data)
    except OSError as error:
        return refuse(Failure(output, f"The net could not be written. {cause_of(error)}"))
    return ExitCode.OK
