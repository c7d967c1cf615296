"""What `check`, `fix` and `format` share: their options, and the walk through their files."""

import argparse
import math
import sys
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from skillset_ls.api import Checker, CheckFailed, InputError, WriteFailed
from skillset_ls.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.progress import FileStatus, Progress
from skillset_ls.cli.terminal import RED, Style
from skillset_ls.configuration import FILE_NAME, chosen_options, options_for, read_configuration
from skillset_ls.diagnostics.options import CountOption, FoldersOption, Options
from skillset_ls.registry import OPTIONS

Result = TypeVar("Result")


def add_paths_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, or a folder to search")
    meaning = "pass over a named file that a search would pass over, as a commit hook needs"
    parser.add_argument("--force-exclude", action="store_true", help=meaning)


def add_checking_arguments(parser: argparse.ArgumentParser) -> None:
    add_paths_argument(parser)
    add_option_arguments(parser)
    add_limit_arguments(parser, "each file")


def add_option_arguments(parser: argparse.ArgumentParser, but: Container[str] = ()) -> None:
    """`--config`, and a flag for each option of each language."""
    parser.add_argument(
        "--config", metavar="FILE", help=f"the configuration (default: the {FILE_NAME} nearest to each file)"
    )
    for option in OPTIONS.values():
        if option.name in but:
            continue
        add = partial(parser.add_argument, dest=option.name, help=option.help)
        if isinstance(option, FoldersOption):
            add(option.short_flag, f"--{option.name}", action="append", metavar="FOLDER")
        elif isinstance(option, CountOption):
            add(f"--{option.name}", type=partial(_count, option), metavar="N")
        else:
            add(f"--{option.name}", choices=option.choices)


def options_from(arguments: argparse.Namespace, file: Path) -> Options:
    """Those of the file's configuration, under the flags of `add_option_arguments`. Raises InputError."""
    configured = read_configuration(Path(arguments.config)) if arguments.config else None
    flags = chosen_options({name: getattr(arguments, name, None) for name in OPTIONS})
    return options_for(file, configured).overridden_by(flags)


def add_limit_arguments(parser: argparse.ArgumentParser, scope: str) -> None:
    add_timeout_argument(parser, scope)
    meaning = f"the memory limit for {scope} (default: %(default)s)"
    parser.add_argument("--max-memory", type=_positive, default=DEFAULT_MEGABYTES, metavar="MB", help=meaning)


def add_timeout_argument(parser: argparse.ArgumentParser, scope: str) -> None:
    meaning = f"the time limit for {scope} (default: %(default)g)"
    parser.add_argument("--timeout", type=_positive, default=DEFAULT_SECONDS, metavar="SECONDS", help=meaning)


def checker_for(arguments: argparse.Namespace) -> Checker:
    """Ends the run if `--config` names a file that cannot be used."""
    limits = {"timeout": arguments.timeout, "max_memory": math.ceil(arguments.max_memory)}
    try:
        return Checker(**limits, **{name: getattr(arguments, name) for name in ("config", *OPTIONS)})
    except InputError as error:
        style = Style.of(sys.stderr)
        print(f"{style.paint('error', RED)}: {style.safe(str(error))}", file=sys.stderr)
        sys.exit(ExitCode.BAD_INPUT)


def each_file(
    files: Sequence[str | Failure], work: Callable[[str, Callable[[str], None]], Result], jobs: int = 1
) -> Iterator[Result | Failure]:
    """Calls `work` with each file's path and a function that shows progress, `jobs` at a time, in order."""
    progress = Progress(sys.stderr)
    statuses = [FileStatus() for _ in files]

    def outcome(file: str | Failure, status: FileStatus) -> Result | Failure:
        if isinstance(file, Failure):
            return file
        try:
            return work(file, status.report)
        except (InputError, WriteFailed) as error:
            return Failure(file, str(error))
        except CheckFailed as error:
            return Failure(file, str(error), ExitCode.INCOMPLETE)

    outcomes = (map if jobs == 1 or len(files) < 2 else partial(_in_threads, jobs))(outcome, files, statuses)
    for number, (file, status) in enumerate(zip(files, statuses, strict=True), 1):
        count = f"[{number}/{len(files)}] " if len(files) > 1 else ""
        with progress.task(count + (file if isinstance(file, str) else file.path), status):
            result = next(outcomes)
        yield result


def _in_threads(jobs: int, function: Callable[..., Result], *arguments: Iterable[object]) -> Iterator[Result]:
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(function, *arguments)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _count(option: CountOption, text: str) -> int:
    if text.isascii() and text.isdigit() and (count := option.read(int(text[:20]), Path())):
        return count
    raise argparse.ArgumentTypeError(f"expected {option.expected}, not {text!r}")


def _positive(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number above 0, not {text!r}")
    return value
