"""What became of each path in a run."""

from collections.abc import Iterable
from typing import NamedTuple

from skillset_ls.api import FileResult
from skillset_ls.cli.exit_code import ExitCode


class Failure(NamedTuple):
    """A path that has no result."""

    path: str
    message: str
    exit_code: ExitCode = ExitCode.BAD_INPUT


Outcome = FileResult | Failure

_MOST_SEVERE_FIRST = (ExitCode.BAD_INPUT, ExitCode.FINDINGS, ExitCode.INCOMPLETE, ExitCode.OK)


def exit_code_of(outcome: Outcome) -> ExitCode:
    if isinstance(outcome, Failure):
        return outcome.exit_code
    if any(diagnostic.severity.fails for diagnostic in outcome.diagnostics):
        return ExitCode.FINDINGS
    return ExitCode.OK if outcome.complete else ExitCode.INCOMPLETE


def most_severe(codes: Iterable[ExitCode]) -> ExitCode:
    return min(codes, key=_MOST_SEVERE_FIRST.index)
