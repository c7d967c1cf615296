"""`skillset-ls check`."""

import argparse
import sys
from collections.abc import Iterator

from skillset_ls.api import Checker
from skillset_ls.cli.batch import add_checking_arguments, checker_for, each_file
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats import FORMATS, writer
from skillset_ls.cli.outcome import Outcome, exit_code_of, gravest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits 0 when there is no error or warning, 1 when there is, 2 for a wrong call or an unreadable "
        "file, and 3 when nothing was found but a check is incomplete."
    )
    parser.add_argument("--format", choices=FORMATS, default="text", help="the report (default: %(default)s)")
    parser.add_argument("--no-fixes", action="store_true", help="save the time that verifying fixes takes")
    add_checking_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    codes: list[ExitCode] = []
    fixes = not arguments.no_fixes and arguments.format != "github"

    def outcomes(checker: Checker) -> Iterator[Outcome]:
        for outcome in each_file(
            arguments.paths, lambda path, report: checker.check_file(path, fixes=fixes, on_progress=report)
        ):
            codes.append(exit_code_of(outcome))
            yield outcome

    with checker_for(arguments) as checker:
        writer(arguments.format)(outcomes(checker), sys.stdout)
    return gravest(codes)
