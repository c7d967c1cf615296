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
from skillset_ls.cli.diff import patch, shown_diff
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import failure_text
from skillset_ls.cli.outcome import Failure, gravest
from skillset_ls.cli.terminal import BOLD, Style
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.registry import language_of
from skillset_ls.text.decoding import Decoded
from skillset_ls.text.english import counted
from skillset_ls.text.spans import LineIndex
from skillset_ls.text.writing import encoded, rewrite


class _Fate(Enum):
    CHANGED = auto()
    UNCHANGED = auto()
    SKIPPED = auto()
    FAILED = auto()


class _Result(NamedTuple):
    path: str
    fate: _Fate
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
    is_dry: bool = arguments.check or arguments.diff
    stream = sys.stderr if arguments.diff else sys.stdout
    style = Style.of(stream)
    fates: Counter[_Fate] = Counter()
    codes = {ExitCode.OK}
    for outcome in each_file(arguments.paths, lambda path, _: _format(path, arguments)):
        if isinstance(outcome, Failure):
            stream.write(failure_text(outcome, style))
            fates[_Fate.FAILED] += 1
            codes.add(outcome.exit_code)
        else:
            fates[outcome.fate] += 1
            if outcome.fate is _Fate.CHANGED:
                sys.stdout.buffer.write(outcome.diff)
                sys.stdout.flush()
                stream.write(f"{'would format' if is_dry else 'formatted'} {style.safe(outcome.path)}\n")
                codes.add(ExitCode.FINDINGS if is_dry else ExitCode.OK)
        stream.flush()
    stream.write(f"{style.paint(_closing(fates, is_dry), BOLD)}\n")
    return gravest(codes)


def _format(path: str, arguments: argparse.Namespace) -> _Result | Failure:
    entry = language_of(Path(path))
    if entry and not _has_formatter(entry):
        if path in arguments.paths:
            raise InputError(f"There is no formatter for {entry.name} files.")
        return _Result(path, _Fate.SKIPPED)
    entry, source = load(Path(path))
    analysis = entry.analyse(source.text)
    text = analysis.formatted()
    if text is None:
        return _refusal(path, analysis)
    if text == source.text:
        return _Result(path, _Fate.UNCHANGED)
    if not (arguments.check or arguments.diff):
        rewrite(Path(path), source, text)
    return _Result(path, _Fate.CHANGED, _diff(path, source, text) if arguments.diff else b"")


@cache
def _has_formatter(entry: Language) -> bool:
    """Every formatter accepts the empty text."""
    return entry.analyse("").formatted() is not None


def _refusal(path: str, analysis: Analysis) -> Failure:
    errors = [finding for finding in analysis.findings if finding.rule == SYNTAX_ERROR]
    if not errors:
        cause = "formatting would change more than white space. That is a bug in skillset-ls."
        return Failure(path, f"The file is left alone, because {cause}")
    line, column = LineIndex(analysis.text).position(errors[0].span.start)
    message = f"{errors[0].message} A file with a syntax error is not formatted."
    return Failure(f"{path}:{line}:{column}", message, ExitCode.FINDINGS)


def _diff(path: str, source: Decoded, text: str) -> bytes:
    if sys.stdout.isatty():
        style = Style.of(sys.stdout)
        return shown_diff(path, source.text, text, style).encode(style.encoding)
    return patch(path, encoded(source, source.text), encoded(source, text))


def _closing(fates: Counter[_Fate], is_dry: bool) -> str:
    phrases = {
        _Fate.CHANGED: ("file", "would be formatted" if is_dry else "formatted"),
        _Fate.UNCHANGED: ("file", "already formatted"),
        _Fate.SKIPPED: ("file", "skipped for want of a formatter"),
        _Fate.FAILED: ("path", "could not be formatted"),
    }
    counts = (f"{counted(fates[fate], noun)} {what}" for fate, (noun, what) in phrases.items() if fates[fate])
    return f"{', '.join(counts)}."
