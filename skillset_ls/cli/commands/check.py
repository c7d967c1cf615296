"""`skillset-ls check`."""

import argparse
import os
import sys
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing

from skillset_ls.api import FileResult
from skillset_ls.cli.batch import add_checking_arguments, checker_for, each_file
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats import FORMATS, writer
from skillset_ls.cli.outcome import Outcome, exit_code_of, most_severe
from skillset_ls.cli.paths import expand_paths

_MAX_JOBS = 256
_MAX_DEFAULT_JOBS = 4
"""The default is kept low, since each job may use up to the memory limit."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits 0 when there is no error or warning, 1 when there is, 2 for a wrong call or an unreadable "
        "file, and 3 when nothing was found but a check is incomplete."
    )
    parser.add_argument("--format", choices=FORMATS, default="text", help="the report (default: %(default)s)")
    parser.add_argument("--all-hints", action="store_true", help="list the hints that text only counts")
    parser.add_argument("--no-fixes", action="store_true", help="save the time that verifying fixes takes")
    parser.add_argument(
        "-j",
        "--jobs",
        type=_job_count,
        default=min(_cores(), _MAX_DEFAULT_JOBS),
        metavar="N",
        help="how many files to check at once (default: %(default)s)",
    )
    add_checking_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    codes: list[ExitCode] = []
    fixes = not arguments.no_fixes and arguments.format != "github"

    # A checker starts its process on first use, so a spare one costs nothing.
    checkers = [checker_for(arguments) for _ in range(arguments.jobs)]
    idle = list(checkers)

    def check(path: str, report: Callable[[str], None]) -> FileResult:
        checker = idle.pop()
        try:
            return checker.check_file(path, fixes=fixes, on_progress=report)
        finally:
            idle.append(checker)

    def outcomes() -> Generator[Outcome, None, None]:
        files = expand_paths(arguments.paths, arguments.config, force_exclude=arguments.force_exclude)
        for outcome in each_file(files, check, arguments.jobs):
            codes.append(exit_code_of(outcome))
            yield outcome

    with ExitStack() as stack:
        for checker in checkers:
            stack.enter_context(checker)
        write = writer(arguments.format, all_hints=arguments.all_hints)
        write(stack.enter_context(closing(outcomes())), sys.stdout)
    return most_severe(codes)


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def _job_count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= _MAX_JOBS):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 to {_MAX_JOBS}, not {text!r}")
    return int(text)
