"""The limits on verifying and applying fixes, against a language whose fixes are scripted."""

from dataclasses import dataclass
from pathlib import Path

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.language.analysis import Analysis
from skillset_ls.text.spans import Edit, SourceFile, Span
from skillset_ls.worker import attach_fixes, fix_job
from skillset_ls.worker.client import Worker
from skillset_ls.worker.fix_job import AppliedEdit, FixJob, FixState, run_fix_job
from tests.worker import scripted as s


def finding(severity, name=""):
    return Finding(RULES["blocked-skill"], name, Span(0, 0), subject=name, severity_override=severity)


@dataclass
class Rewriting:
    """An analysis with one error, whose fix gives `rule(text)`. It also stands for the worker's analyses."""

    slips = ()

    rule: object
    text: str = ""

    def of(self, language, text, options):
        return Rewriting(self.rule, text)

    def check(self, budget):
        yield Report((finding(Severity.ERROR),), ())

    unasked_fixes = Analysis.unasked_fixes

    def fixes(self, finding, budget, only_preferred=False):
        yield Fix("Rewrite", (Edit(Span(0, len(self.text)), self.rule(self.text)),), preferred=True)


def fixed_by(rule):
    *_, last = FixJob("skillset", "a").perform(Rewriting(rule), lambda _: None)
    return last


def fixed_among(findings, rule=str.upper):
    *_, last = attach_fixes.with_fixes(Rewriting(rule), Report(tuple(findings), ()), Budget())
    return [finding.subject for finding in last.findings if finding.fixes]


def test_fixes_that_undo_each_other_do_not_loop():
    state = fixed_by(str.swapcase)
    assert (state.text, len(state.applied)) == ("A", 1)


def test_a_fix_with_an_edit_in_another_file_is_not_applied(monkeypatch):
    edits = (Edit(Span(0, 1), "b"), Edit.insertion(0, "c", SourceFile(Path("/other"), "")))
    monkeypatch.setattr(Rewriting, "fixes", lambda *_, **__: [Fix("Both", edits, preferred=True)])
    state = fixed_by(str.upper)
    assert (state.text, state.applied) == ("a", ())


def test_fixes_that_never_end_are_cut_off(monkeypatch):
    monkeypatch.setattr(fix_job, "MOST_FIXES", 3)
    state = fixed_by(lambda text: text + "a")
    assert (state.text, state.stopped_by) == ("aaaa", "the limit of 3 fixes in one run")


def test_errors_get_their_fixes_before_warnings(monkeypatch):
    monkeypatch.setattr(attach_fixes, "MOST_WITH_FIXES", 2)
    findings = [finding(Severity.WARNING, "a"), finding(Severity.WARNING, "b"), finding(Severity.ERROR, "c")]
    assert fixed_among(findings) == ["a", "c"]


def test_lesser_findings_get_fixes_only_while_that_is_quick(monkeypatch):
    findings = [finding(Severity.HINT, "a"), finding(Severity.ERROR, "b")]
    assert fixed_among(findings) == ["a", "b"]
    monkeypatch.setattr(attach_fixes, "HINT_SECONDS", 0)
    assert fixed_among(findings) == ["b"]


def test_a_limit_costs_only_the_fixes_that_were_not_verified_yet():
    left = ["once"]

    def rule(text):
        if not left:
            raise LimitReached("the time limit")
        return left.pop()

    assert fixed_among([finding(Severity.ERROR, "a"), finding(Severity.ERROR, "b")], rule) == ["a"]


def test_a_crash_keeps_the_fixes_so_far_and_is_never_clean():
    applied = (AppliedEdit("deadlock", "Mend", 0),)
    job = s.scripted(FixState("old", (), s.FINISHED), FixState("new", applied, s.BEGUN), s.crash)
    with Worker() as worker:
        state = run_fix_job(worker, job)
    assert (state.text, state.applied) == ("new", applied)
    assert "exit code 70" in state.stopped_by
    assert [finding.code for finding in state.report.findings] == ["incomplete"]


def test_a_finding_raised_to_an_error_does_not_hide_that_a_check_was_cut_short():
    begun = Report((s.error("guard-never-true", 9),), s.BEGUN.models)
    with Worker() as worker:
        assert "incomplete" in [finding.code for finding in worker.run(s.scripted(begun, s.crash)).findings]
