"""What the recent full checks found in a document, kept in step with its text."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Fix, in_text_order
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.language.equivalence import Relocation
from skillset_ls.language.insight import Facts, Topic
from skillset_ls.server.edits import finding_after
from skillset_ls.server.snapshot import Snapshot, relocation
from skillset_ls.text.spans import Edit, Span, apply_edits

MOST_RECENT = 8

_Identity = tuple[str, str | Span]


class _CheckFinding(NamedTuple):
    finding: Finding
    quick_severity: Severity | None
    """The severity of the quick finding which this one replaces, such as a hint that the check confirmed."""


@dataclass(slots=True)
class CheckResult:
    """A check that has its verdict. It holds for every text that means the same."""

    text: str
    """The text that the worker checked."""
    snapshot: Snapshot
    """The latest text that means the same. The spans of the findings and models count in it."""
    kept: list[_CheckFinding]
    models: list[ModelReport]
    is_cut_short: bool
    lacks_advice: bool
    withdrawn: frozenset[_Identity]
    facts: Facts = field(default_factory=dict)
    sought: set[Topic] = field(default_factory=set)
    """The facts that the worker was asked for by name, whether or not it found them."""


class Verdict:
    """Holds what a check adds to the quick findings, which are made anew for each version."""

    def __init__(self) -> None:
        self._kept: list[_CheckFinding] = []
        self._withdrawn = frozenset[_Identity]()
        """The quick findings that the last check showed to be needless."""
        self._recent: list[CheckResult] = []
        """The checks of its last few models, so that an undo finds its verdict. The latest used is first."""
        self.current: CheckResult | None = None
        """The check that is known to be of the model that the document has."""
        self._fixed_from: str | None = None
        self._texts_before_fixes: deque[int] = deque(maxlen=MOST_RECENT)
        """The hashes of the texts that fixes were applied to."""
        self._fixed_keys: dict[int, set[tuple[str, str]]] = {}
        """By the hash of the text that a fix gives, the keys of the findings that it mends."""

    @property
    def was_checked(self) -> bool:
        return bool(self._recent)

    @property
    def last_checked(self) -> Snapshot | None:
        return self._recent[0].snapshot if self._recent else None

    @property
    def is_final(self) -> bool:
        """Whether another check would have nothing to add."""
        return self.current is not None and not (self.current.is_cut_short or self.current.lacks_advice)

    def record(self, of: Snapshot, report: Report, now: Snapshot, *, is_settled: bool, is_last: bool) -> None:
        """Takes a report that holds for `now`. Until one is settled, older findings stay: none flickers."""
        if (moves := relocation(of, now)) is None:
            return
        severities = {_identity(finding): finding.severity for finding in of.findings}
        known = set(of.findings)
        kept = _moved(
            [_CheckFinding(f, severities.get(_identity(f))) for f in report.findings if f not in known], moves
        )
        renewed = {_identity(item.finding) for item in kept}
        older = [item for item in self._kept if _identity(item.finding) not in renewed]
        if is_settled:
            awaited = report.lacks_advice and not is_last
            older = [item for item in older if awaited and item.finding.is_advisory]
            # One with no subject is known by its place alone, which the next edit changes.
            quick = (_identity(finding) for finding in of.findings if finding.subject)
            self._withdrawn = frozenset(quick).difference(map(_identity, report.findings))
        self._kept = kept + older
        if is_last or report.lacks_advice:
            is_cut_short = any(item.finding.rule == INCOMPLETE for item in self._kept)
            models = _moved_models(report.models, moves)
            others = [each for each in self._recent if each is not self.current]
            self.current = CheckResult(
                of.text.value, now, self._kept, models, is_cut_short, report.lacks_advice, self._withdrawn
            )
            self._recent = [self.current, *others][:MOST_RECENT]

    def align(self, snapshot: Snapshot) -> None:
        """Makes a recent check current again, if the snapshot means what the checked text did."""
        self.current = None
        for result in self._recent:
            if (moves := relocation(result.snapshot, snapshot)) and _inputs_are_current(result.snapshot):
                result.snapshot, result.models = snapshot, _moved_models(result.models, moves)
                self._kept = result.kept = _moved(result.kept, moves)
                self._withdrawn = result.withdrawn
                self._recent = [result, *(each for each in self._recent if each is not result)]
                self.current = result
                return

    def follow(self, edit: Edit) -> None:
        self.current = None
        self._kept = [
            _CheckFinding(finding, item.quick_severity)
            for item in self._kept
            # If the check only added a fix to a quick finding, the next quick finding takes over.
            if item.finding.severity is not item.quick_severity
            and (finding := finding_after(item.finding, edit))
        ]

    def expect_fix(self, text: str, fix: Fix, finding: Finding) -> None:
        """Notes that the user may apply a fix for `finding` to `text`, which is the current one."""
        if text != self._fixed_from:
            self._fixed_from, self._fixed_keys = text, {}
        if not any(edit.span.file for edit in fix.edits):
            self._fixed_keys.setdefault(hash(apply_edits(text, fix.edits)), set()).add(finding.key)

    def withdraw_fixed(self, new_text: str) -> bool:
        """If the text is exactly what an expected fix gives, drops the findings it mends and says so."""
        mended = self._fixed_keys.get(hash(new_text), set())
        self._kept = [item for item in self._kept if item.finding.key not in mended]
        if mended:
            self._texts_before_fixes.append(hash(self._fixed_from))
        return bool(mended)

    def undoes_fix(self, new_text: str) -> bool:
        return hash(new_text) in self._texts_before_fixes

    def merged_with(self, quick: Sequence[Finding]) -> list[Finding]:
        """Everything to show, in text order. A confirmed hint shows once, and goes when the hint goes."""
        present = {_identity(finding) for finding in quick}
        kept = [f for f, replaces in self._kept if replaces is None or _identity(f) in present]
        replaced = self._withdrawn.union(map(_identity, kept))
        rest = [finding for finding in quick if _identity(finding) not in replaced]
        return list(in_text_order([*rest, *kept]))


def _inputs_are_current(snapshot: Snapshot) -> bool:
    return snapshot.analysis is not None and snapshot.analysis.files.is_current()


def _moved(kept: Sequence[_CheckFinding], moves: Relocation) -> list[_CheckFinding]:
    return [_CheckFinding(finding.with_spans(moves.span), severity) for finding, severity in kept]


def _moved_models(models: Sequence[ModelReport], moves: Relocation) -> list[ModelReport]:
    return [replace(model, span=moves.span(model.span)) for model in models]


def _identity(finding: Finding) -> _Identity:
    return finding.code, finding.subject or finding.span
