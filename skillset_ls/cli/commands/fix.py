"""`skillset-ls fix`."""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from skillset_ls.api import Checker, FixResult
from skillset_ls.cli.batch import add_checking_arguments, checker_for, each_file
from skillset_ls.cli.diff import printable_diff
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.phrases import totals
from skillset_ls.cli.formats.text import brief_text, failure_text, summary_text
from skillset_ls.cli.outcome import Failure, exit_code_of, most_severe, unreported
from skillset_ls.cli.paths import expand_paths, without_skips
from skillset_ls.cli.terminal import BOLD, GREEN, YELLOW, Style
from skillset_ls.text.decoding import read_source
from skillset_ls.text.english import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits as 'check' does, for what remains. With --diff, it also exits 1 if a file would change."
    )
    parser.add_argument("--diff", action="store_true", help="print a unified diff, and write nothing")
    add_checking_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    dry_run: bool = arguments.diff
    stream = sys.stderr if dry_run else sys.stdout
    style = Style.of(stream)
    outcomes: list[FixResult | Failure] = []
    reported: set[object] = set()
    files = without_skips(
        expand_paths(arguments.paths, arguments.config, force_exclude=arguments.force_exclude)
    )
    with checker_for(arguments) as checker:
        for outcome in each_file(files, lambda path, report: _fix(checker, path, dry_run, report)):
            if isinstance(outcome, Failure):
                stream.write(failure_text(outcome, style))
                outcomes.append(outcome)
            else:
                result, diff = outcome
                sys.stdout.buffer.write(diff)
                sys.stdout.flush()
                stream.writelines(_file_report(result, reported, dry_run, style))
                outcomes.append(result)
            stream.flush()
    stream.writelines(f"{style.paint(line, BOLD)}\n" for line in _totals(outcomes, dry_run))
    return most_severe(code for outcome in outcomes for code in _exit_codes(outcome, dry_run))


def _fix(
    checker: Checker, path: str, dry_run: bool, report: Callable[[str], None]
) -> tuple[FixResult, bytes]:
    """Returns the result, and the diff to print if this is a dry run."""
    result = checker.fix_file(path, write=not dry_run, on_progress=report)
    if not (dry_run and result.applied):
        return result, b""
    return result, printable_diff(path, read_source(Path(path)), result.original, result.text)


def _file_report(result: FixResult, reported: set[object], dry_run: bool, style: Style) -> Iterator[str]:
    path = style.safe(result.remaining.path)
    for fix in result.applied:
        label = style.paint(f"{'would fix' if dry_run else 'fixed'}[{fix.code}]", GREEN)
        yield f"{path}:{fix.position.line}:{fix.position.column}: {label}: {style.safe(fix.title)}\n"
    yield brief_text(result.remaining.path, unreported(result.remaining, reported), style)
    if result.stopped_by:
        message = style.safe(f"Fixing was ended by {result.stopped_by}, so more fixes may exist.")
        yield f"{path}: {style.paint(message, YELLOW)}\n"
    yield summary_text(result.remaining, style)


def _totals(outcomes: Sequence[FixResult | Failure], dry_run: bool) -> Iterator[str]:
    results = [outcome for outcome in outcomes if isinstance(outcome, FixResult)]
    sentences = []
    if count := sum(len(result.applied) for result in results):
        files = counted(sum(bool(result.applied) for result in results), "file")
        fixes = "1 fix" if count == 1 else f"{count:,} fixes"
        sentences.append(f"{'Would apply' if dry_run else 'Applied'} {fixes} to {files}.")
    elif results:
        sentences.append("No fix was applied." if not dry_run else "No fix would be applied.")
    if results:
        left = totals([result.remaining for result in results])
        sentences.append(f"After that, {left[0].lower()}{left[1:]}" if count else left)
    if failures := len(outcomes) - len(results):
        sentences.append(f"{counted(failures, 'path')} could not be fixed.")
    yield " ".join(sentences) or "No file was left to fix."
    diagnostics = (diagnostic for result in results for diagnostic in result.remaining.diagnostics)
    if any(not fix.preferred for diagnostic in diagnostics for fix in diagnostic.fixes):
        yield (
            "Fixes that guess, or change the design, are left for you to choose: apply one as a quick fix "
            "in your editor, or see its edits with 'skillset-ls check --format json'."
        )


def _exit_codes(outcome: FixResult | Failure, dry_run: bool) -> Iterator[ExitCode]:
    yield exit_code_of(outcome if isinstance(outcome, Failure) else outcome.remaining)
    if dry_run and isinstance(outcome, FixResult) and outcome.applied:
        yield ExitCode.FINDINGS
