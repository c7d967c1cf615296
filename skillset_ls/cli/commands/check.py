"""`skillset-ls check`."""

import argparse
import math
import sys
from collections.abc import Iterator, Sequence

from skillset_ls.api import Checker, CheckFailed, InputError
from skillset_ls.cli.discovery import discover
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats import FORMATS, writer
from skillset_ls.cli.outcome import Failure, Outcome, exit_code_of, gravest
from skillset_ls.cli.progress import Progress
from skillset_ls.source.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits 0 when there is no error or warning, 1 when there is, 2 for a wrong call or an unreadable "
        "file, and 3 when nothing was found but a check is incomplete."
    )
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, or a folder to search")
    parser.add_argument("--format", choices=FORMATS, default="text", help="the report (default: %(default)s)")
    parser.add_argument(
        "--semantics", choices=["net"], default="net", help="how a skillset behaves (default: %(default)s)"
    )
    parser.add_argument(
        "--timeout",
        type=_limit,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help="the time limit for each file (default: %(default)g)",
    )
    parser.add_argument(
        "--max-memory",
        type=_limit,
        default=DEFAULT_MEGABYTES,
        metavar="MB",
        help="the memory limit for each file (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> int:
    codes: list[ExitCode] = []

    def outcomes(checker: Checker) -> Iterator[Outcome]:
        for outcome in _check_all(checker, discover(arguments.paths)):
            codes.append(exit_code_of(outcome))
            yield outcome

    with Checker(timeout=arguments.timeout, max_memory=math.ceil(arguments.max_memory)) as checker:
        writer(arguments.format)(outcomes(checker), sys.stdout)
    return gravest(codes)


def _check_all(checker: Checker, files: Sequence[str | Failure]) -> Iterator[Outcome]:
    progress = Progress(sys.stderr)
    for number, file in enumerate(files, 1):
        count = f"[{number}/{len(files)}] " if len(files) > 1 else ""
        yield file if isinstance(file, Failure) else _check(checker, file, progress, count)


def _check(checker: Checker, path: str, progress: Progress, count: str) -> Outcome:
    try:
        with progress.task(count + path) as report:
            return checker.check_file(path, on_progress=report)
    except InputError as error:
        return Failure(path, str(error))
    except CheckFailed as error:
        return Failure(path, str(error), ExitCode.INCOMPLETE)


def _limit(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number above 0, not {text!r}")
    return value
