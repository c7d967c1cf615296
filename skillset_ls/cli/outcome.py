"""What became of each path in a run."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from skillset_ls.api import Diagnostic, FileResult
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.text.files import real_name


class Failure(NamedTuple):
    """A path that has no result."""

    path: str
    message: str
    exit_code: ExitCode = ExitCode.BAD_INPUT

    @property
    def is_skip(self) -> bool:
        """A folder search passed over the file. That is worth a note, but fails nothing."""
        return self.exit_code is ExitCode.OK


Outcome = FileResult | Failure

_MOST_SEVERE_FIRST = (ExitCode.BAD_INPUT, ExitCode.FINDINGS, ExitCode.INCOMPLETE, ExitCode.OK)


def unreported(outcome: Outcome, reported: set[object]) -> list[Diagnostic]:
    """Leaves out what an earlier file led to, as through a shared header. It adds the rest to `reported`."""
    found = () if isinstance(outcome, Failure) else outcome.diagnostics
    files = {path: real_name(Path(path or outcome.path)) for path in {d.path for d in found}}
    keys = [(files[d.path], d.range, d.code, d.severity, d.message) for d in found]
    new = [diagnostic for diagnostic, key in zip(found, keys, strict=True) if key not in reported]
    reported.update(keys)
    return new


def without_repeats(outcomes: Iterable[Outcome]) -> Iterator[tuple[Outcome, list[Diagnostic]]]:
    reported: set[object] = set()
    return ((outcome, unreported(outcome, reported)) for outcome in outcomes)


def exit_code_of(outcome: Outcome) -> ExitCode:
    if isinstance(outcome, Failure):
        return outcome.exit_code
    if any(diagnostic.severity.fails for diagnostic in outcome.diagnostics):
        return ExitCode.FINDINGS
    return ExitCode.OK if outcome.complete else ExitCode.INCOMPLETE


def most_severe(codes: Iterable[ExitCode]) -> ExitCode:
    return min(codes, key=_MOST_SEVERE_FIRST.index, default=ExitCode.OK)
