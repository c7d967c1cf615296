"""What the last full check found in a document, kept in step with its text."""

from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.server.edits import moved
from skillset_ls.source.findings import Finding, Fix, Severity
from skillset_ls.source.text import Edit, Span, apply_edits


class _Kept(NamedTuple):
    finding: Finding
    quick_severity: Severity | None
    """That of the quick finding which this one replaces, such as a hint that the check confirmed."""


class Verdict:
    """Holds what a check adds to the quick findings, which are made anew for each version."""

    def __init__(self) -> None:
        self._kept: list[_Kept] = []
        self._checked_text: str | None = None
        self._as_checked: list[_Kept] = []
        self._fixed_from: str | None = None
        self._mended: dict[int, set[tuple[str, str]]] = {}
        """By the hash of the text that a fix gives, the keys of the findings that it mends."""

    def record(
        self, text: str, findings: Sequence[Finding], quick: Sequence[Finding], *, is_settled: bool
    ) -> None:
        """Takes a report on the current text. Until one is settled, older findings stay, so none flickers."""
        severities = {_identity(finding): finding.severity for finding in quick}
        known = set(quick)
        kept = [_Kept(f, severities.get(_identity(f))) for f in findings if f not in known]
        if is_settled:
            self._checked_text, self._as_checked, self._kept = text, kept, kept
        else:
            renewed = {_identity(item.finding) for item in kept}
            self._kept = kept + [item for item in self._kept if _identity(item.finding) not in renewed]

    def follow(self, edit: Edit, new_text: str) -> None:
        if new_text == self._checked_text:  # An undo.
            self._kept = self._as_checked
            return
        self._kept = [
            _Kept(finding, item.quick_severity)
            for item in self._kept
            # If the check only added a fix to a quick finding, the next quick finding takes over.
            if item.finding.severity is not item.quick_severity and (finding := moved(item.finding, edit))
        ]

    def expect(self, text: str, fix: Fix, finding: Finding) -> None:
        """Notes that the user may apply a fix for `finding` to `text`, which is the current one."""
        if text != self._fixed_from:
            self._fixed_from, self._mended = text, {}
        self._mended.setdefault(hash(apply_edits(text, fix.edits)), set()).add(finding.key)

    def withdraw_mended(self, new_text: str) -> bool:
        """Whether the text is exactly what an expected fix gives."""
        mended = self._mended.get(hash(new_text), set())
        self._kept = [item for item in self._kept if item.finding.key not in mended]
        return bool(mended)

    def merged_with(self, quick: Sequence[Finding]) -> list[Finding]:
        """Everything to show, in text order. A confirmed hint shows once, and goes when the hint goes."""
        present = {_identity(finding) for finding in quick}
        kept = [f for f, replaces in self._kept if replaces is None or _identity(f) in present]
        replaced = {_identity(finding) for finding in kept}
        rest = [finding for finding in quick if _identity(finding) not in replaced]
        return sorted([*rest, *kept], key=lambda finding: finding.span)


def _identity(finding: Finding) -> tuple[str, str | Span]:
    return finding.code, finding.subject or finding.span
