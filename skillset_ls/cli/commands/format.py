"""`skillset-ls format`."""

import argparse
import sys
from collections import Counter
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import NamedTuple

from skillset_ls.api import InputError, load
from skillset_ls.cli.batch import add_paths_argument, each_file
from skillset_ls.cli.diff import printable_diff
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import failure_text
from skillset_ls.cli.outcome import Failure, most_severe
from skillset_ls.cli.paths import expand_paths, without_skips
from skillset_ls.cli.terminal import BOLD, Style
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.registry import language_of
from skillset_ls.text.english import counted
from skillset_ls.text.spans import LineIndex
from skillset_ls.text.writing import rewrite


class _Status(Enum):
    CHANGED = auto()
    UNCHANGED = auto()
    SKIPPED = auto()
    FAILED = auto()


class _Result(NamedTuple):
    path: str
    status: _Status
    diff: bytes = b""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits 1 if a file has a syntax error or, with --check or --diff, would change; "
        "and 2 if a file cannot be read or written."
    )
    add_paths_argument(parser)
    parser.add_argument(
        "--check", action="store_true", help="list the files that would change; write nothing"
    )
    parser.add_argument("--diff", action="store_true", help="print a unified diff, and write nothing")


def run(arguments: argparse.Namespace) -> int:
    dry_run: bool = arguments.check or arguments.diff
    stream = sys.stderr if arguments.diff else sys.stdout
    style = Style.of(stream)
    statuses: Counter[_Status] = Counter()
    codes = {ExitCode.OK}
    files = without_skips(expand_paths(arguments.paths, force_exclude=arguments.force_exclude))
    for outcome in each_file(files, lambda path, _: _format(path, arguments)):
        if isinstance(outcome, Failure):
            stream.write(failure_text(outcome, style))
            statuses[_Status.FAILED] += 1
            codes.add(outcome.exit_code)
        else:
            statuses[outcome.status] += 1
            if outcome.status is _Status.CHANGED:
                sys.stdout.buffer.write(outcome.diff)
                sys.stdout.flush()
                stream.write(f"{'would format' if dry_run else 'formatted'} {style.safe(outcome.path)}\n")
                codes.add(ExitCode.FINDINGS if dry_run else ExitCode.OK)
        stream.flush()
    stream.write(f"{style.paint(_totals(statuses, dry_run), BOLD)}\n")
    return most_severe(codes)


def _format(path: str, arguments: argparse.Namespace) -> _Result | Failure:
    language = language_of(Path(path))
    if language and not _has_formatter(language):
        if path in arguments.paths and not arguments.force_exclude:
            raise InputError(f"There is no formatter for {language.name} files.")
        return _Result(path, _Status.SKIPPED)
    language, source = load(Path(path))
    analysis = language.analyse(source.text)
    text = analysis.formatted()
    if text is None:
        return _refusal(path, analysis)
    if text == source.text:
        return _Result(path, _Status.UNCHANGED)
    if not (arguments.check or arguments.diff):
        rewrite(Path(path), source, text)
    diff = printable_diff(path, source, source.text, text) if arguments.diff else b""
    return _Result(path, _Status.CHANGED, diff)


@cache
def _has_formatter(language: Language) -> bool:
    """Asks for the empty text to be formatted, which every formatter accepts."""
    return language.analyse("").formatted() is not None


def _refusal(path: str, analysis: Analysis) -> Failure:
    errors = [finding for finding in analysis.findings if finding.rule == SYNTAX_ERROR]
    if not errors:
        cause = "formatting would change more than white space. That is a bug in skillset-ls."
        return Failure(path, f"The file is left alone, because {cause}")
    line, column = LineIndex(analysis.text).position(errors[0].span.start)
    message = f"{errors[0].message} A file with a syntax error is not formatted."
    return Failure(f"{path}:{line}:{column}", message, ExitCode.FINDINGS)


def _totals(statuses: Counter[_Status], dry_run: bool) -> str:
    phrases = {
        _Status.CHANGED: ("file", "would be formatted" if dry_run else "formatted"),
        _Status.UNCHANGED: ("file", "already formatted"),
        _Status.SKIPPED: ("file", "skipped for want of a formatter"),
        _Status.FAILED: ("path", "could not be formatted"),
    }
    counts = (
        f"{counted(statuses[status], noun)} {what}"
        for status, (noun, what) in phrases.items()
        if statuses[status]
    )
    return f"{', '.join(counts) or 'No file was left to format'}."
