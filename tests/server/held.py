"""The real server, with checks that stop halfway until the test lets them go on."""

import os
import sys
import time
from dataclasses import replace
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import Rule, Severity
from skillset_ls.diagnostics.schedule import Bar, Schedule
from skillset_ls.text.spans import Span
from skillset_ls.worker.closed_file_job import ClosedFileJob
from skillset_ls.worker.job import CheckJob
from skillset_ls.worker.quick_fix_job import QuickFixJob

HOLD = "// hold\n"
"""A text that has this is held after its first report, which gains a `held` finding, while a file exists."""
HOLD_FIXES = "// hold fixes\n"
"""A text that has this gets no fixes while that file exists. The worker's id is written to the file."""
BLAME = "// blame\n"
"""In a text that has this, the check moves each finding to its first note, which may be in another file."""
SCHEDULE = "// schedule\n"
"""In a text that has this, each finding with a trace gets a schedule with a bar for each step."""
SERVE_HELD = (sys.executable, "-c", "from tests.server.held import main; main()")


class HeldJob(CheckJob):
    def perform(self, analyses, on_progress):
        reports = super().perform(analyses, on_progress)
        first = next(reports)
        gate = Path(os.environ["HOLD_WHILE"])
        if HOLD in self.text and gate.exists():
            yield replace(
                first,
                findings=(
                    *first.findings,
                    Finding(Rule("held", Severity.HINT, ""), "held", Span(0, 0)),
                ),
            )
            while gate.exists():
                time.sleep(0.01)
        yield first
        reports = map(_scheduling, reports) if SCHEDULE in self.text else reports
        yield from map(_blaming, reports) if BLAME in self.text else reports


def _blaming(report):
    def moved(finding):
        if not finding.related:
            return finding
        return replace(finding, span=finding.related[0].span, related=(Related("Used here.", finding.span),))

    return replace(report, findings=tuple(map(moved, report.findings)))


def _scheduling(report):
    def scheduled(finding):
        bars = [
            Bar("<b>", "running", i, i + 1, 0, s.description, s.span) for i, s in enumerate(finding.trace)
        ]
        return replace(finding, schedule=Schedule("<b>", "late", "ms", 1, tuple(bars))) if bars else finding

    return replace(report, findings=tuple(map(scheduled, report.findings)))


class HeldQuickFixJob(QuickFixJob):
    def perform(self, analyses, on_progress):
        gate = Path(os.environ["HOLD_WHILE"])
        if HOLD_FIXES in self.text and gate.exists():
            gate.write_text(str(os.getpid()))
            while gate.exists():
                time.sleep(0.01)
        if BLAME in self.text:
            self = replace(self, finding=replace(self.finding, span=self.finding.related[0].span))
        yield from QuickFixJob.perform(self, analyses, on_progress)


class HeldClosedFileJob(ClosedFileJob):
    def perform(self, analyses, on_progress):
        while HOLD in self.text and Path(os.environ["HOLD_WHILE"]).exists():
            time.sleep(0.01)
        yield from super().perform(analyses, on_progress)


def main():
    from skillset_ls.server import checks, fixes, saved_check
    from skillset_ls.server.main import serve

    checks.CheckJob = HeldJob
    fixes.QuickFixJob = HeldQuickFixJob
    saved_check.ClosedFileJob = HeldClosedFileJob
    sys.exit(serve())
