"""A problem in an imported file is reported in the document, with notes, a trace and fixes in that file."""

import pytest

from skillset_ls.budget import Budget
from skillset_ls.text.spans import apply_edits
from tests.support.tasks import analysed, report_of

TOP = '#using "arm.tdl"\nGoal top() { spawn lift(); }'
STUCK = "Command act() { }\nGoal lift() { a: spawn act() with serial b; b: spawn act() with serial a; }"


@pytest.fixture
def check(tmp_path):
    """Gives the analysis of `top` and its only finding."""

    def run(top=TOP, **others):
        for name, text in others.items():
            (tmp_path / f"{name}.tdl").write_text(text)
        analysis = analysed(top, path=tmp_path / "top.tdl")
        [finding] = report_of(analysis).findings
        assert finding.span.file is None
        return analysis, finding

    return run


def notes(finding):
    """The file and the text of each note that lies in another file."""
    return [(note.span.path.name, note.span.of("")) for note in finding.related if note.span.file]


def test_a_deadlock_has_its_constraints_and_its_trace(check):
    _, finding = check(arm=STUCK)
    assert (finding.code, finding.span.of(TOP)) == ("never-completes", "spawn lift")
    assert finding.message.startswith("'lift' can get stuck. In 'arm.tdl', 'lift' deadlocks: 'a' (act) waits")
    assert notes(finding) == [("arm.tdl", "serial b"), ("arm.tdl", "serial a")]
    assert {step.span.path.name for step in finding.trace} == {"arm.tdl"}
    assert "spawn act" in [step.span.of("") for step in finding.trace]


def test_the_cause_is_followed_through_files(check):
    _, finding = check(
        arm='#using "grip.tdl"\nGoal lift() { spawn grip(); }', grip=STUCK.replace("lift", "grip")
    )
    assert notes(finding) == [("grip.tdl", "serial b"), ("grip.tdl", "serial a")]


def test_the_fault_of_a_task_that_is_not_started_is_left_out(check):
    _, finding = check(arm=STUCK + "\nGoal idle() { spawn act() with expand first; spawn idle(); }")
    assert len(notes(finding)) == 2


def test_it_is_allowed_on_the_spawn(check, tmp_path):
    analysis, finding = check(arm=STUCK)
    assert not report_of(analysis.edited(analysis.allowing(finding).edits)).findings


def test_a_fix_edits_the_other_file_and_is_not_preferred(check, tmp_path):
    analysis, finding = check(arm=STUCK)
    fixes = list(analysis.fixes(finding, Budget()))
    assert fixes[0].title == "Remove 'serial b' from 'a' (act) in 'arm.tdl'"
    assert apply_edits(STUCK, fixes[0].edits) == STUCK.replace(" with serial b", "")
    assert {edit.span.path for fix in fixes for edit in fix.edits} == {tmp_path / "arm.tdl"}
    assert not any(fix.preferred for fix in fixes)
    assert (tmp_path / "arm.tdl").read_text() == STUCK


def test_a_fix_that_would_harm_the_other_file_is_not_offered(check):
    analysis, finding = check(arm=STUCK.replace("{ a:", "{ if (x) spawn rest(); a:") + "Command rest() { }")
    titles = [fix.title for fix in analysis.fixes(finding, Budget())]
    assert titles and not any("Wait for 'rest'" in title for title in titles)


@pytest.mark.parametrize(
    ("arm", "code", "noted"),
    [
        (
            "Monitor m() period 1 { }\nCommand c() { }\nGoal lift() { spawn m(); spawn c() with serial; }",
            "never-completes",
            ["spawn m", "serial", "spawn c"],
        ),
        ("Goal lift() { spawn lift(); }", "never-completes", ["spawn lift"]),
        ("Goal lift() { spawn lift() with seral; }", "assumption", ["seral"]),
        ("Goal lift() { spawn lift() with serial ghost; }", "assumption", ["ghost"]),
        ("Goal lift() { }\nCommand lift(int x) { }", "assumption", ["lift", "lift"]),
        ("Goal lift() { spawn ghost(); }", "assumption", ["ghost"]),
        ('#using "gone.tdl"\nGoal lift() { }', "assumption", ['#using "gone.tdl"']),
        ('#using "top.tdl"\nGoal lift() { }', "assumption", ['#using "top.tdl"']),
        ("Exception E();\nGoal lift() { FAIL E(); }", "unhandled-exception", ["FAIL"]),
    ],
)
def test_notes_point_into_the_other_file(check, arm, code, noted):
    _, finding = check(TOP.replace("lift()", "lift(1)"), arm=arm)
    assert (finding.code, notes(finding)) == (code, [("arm.tdl", text) for text in noted])


def test_each_rival_definition_is_noted(check):
    top = "extern Goal lift();\nGoal top() { spawn lift(); }"
    _, finding = check(top, arm="Goal lift() { }", leg="Goal lift() { }")
    assert notes(finding) == [("arm.tdl", "lift"), ("leg.tdl", "lift")]


def test_a_fault_that_lies_back_in_the_document_is_not_blamed_on_the_import(tmp_path):
    (tmp_path / "arm.tdl").write_text("Goal lift() { spawn own(); }")
    findings = report_of(analysed(TOP + STUCK.replace("lift", "own"), path=tmp_path / "top.tdl")).findings
    assert [finding.code for finding in findings] == ["never-completes", "deadlock"]
    assert findings[0].message == "'lift' can get stuck."
