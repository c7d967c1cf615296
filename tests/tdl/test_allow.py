"""What an `@allow` comment covers in TDL."""

import re

import pytest

from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.suppressions import TdlSuppressions
from skillset_ls.text.spans import apply_edits

ALLOW = "// @allow assumption"


def remaining(text):
    """Each of the tasks `p` and `q` is unknown, and has a finding."""
    document = read_document(text)
    suppressions = TdlSuppressions(document)
    kept = [finding for finding in document.findings if not suppressions.allows(finding)]
    return " ".join(finding.span.of(text) for finding in [*kept, *suppressions.findings])


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Goal g() {\n@\nspawn p();\nspawn q(); }", "q"),
        ("Goal g() {\n@: why\n// more\nx: spawn p();\nspawn q(); }", "q"),
        ("Goal g() {\nspawn p(); @\nspawn q(); }", "q"),
        ("Goal g() {\nspawn p() with serial, @\n wait;\nspawn q(); }", "q"),
        ("Goal g() {\nspawn p(); /* @allow assumption */ spawn q(); }", "p"),
        ("Goal g() {\nif (x) { @\nspawn p(); }\nspawn q(); }", "q"),
        ("Goal g() {\nspawn p() with serial,\n@\non terminate q(); }", "p"),
        ("@\nGoal g() { spawn p(); }\nGoal h() { spawn q(); }", "q"),
        ("Goal g() @\n{ spawn p(); }\nGoal h() { spawn q(); }", "q"),
        ("Goal g() { spawn p(); } @\nGoal h() { spawn q(); }", "q"),
        ("int main() {\nspawn p(); @\nspawn q(); }", "q"),
        ('#using "x.tdl" @\nGoal g() { spawn q(); }', "q"),
        ("Goal g() {\n@\n\nspawn p(); }", "p @allow assumption"),
        ("Goal g() { spawn p();\n@\n}", "p @allow assumption"),
        ("Goal g() { spawn p(); // @allow deadlock\n}", "p"),
        ('Goal g() { spawn p("@"); }', "p"),
        ("Goal g() { } // @allow bad-reference", "bad-reference"),
    ],
)
def test_what_a_comment_covers(text, left):
    assert remaining(re.sub("@(?!allow)", ALLOW, text)) == left


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("Goal g() {\r\n\tx: spawn p();\r\n\tspawn q(); }", f"\t{ALLOW}\r\n\tx: spawn p"),
        ("Goal g() { if (x) spawn p(); spawn q(); }", "(x) /* @allow assumption */ spawn p"),
        ("Goal g() {\n spawn p(); // @allow deadlock: why\n spawn q(); }", "deadlock, assumption: why"),
        ("Goal g() on terminate p() { }\nGoal h() { spawn q(); }", f"{ALLOW}\nGoal g"),
        ("int main() {\n x: spawn p();\n spawn q(); }", "x: /* @allow assumption */ spawn p"),
        ('#using "x.tdl"\nGoal g() { spawn q(); }', f"{ALLOW}\n#using"),
    ],
)
def test_the_edit_allows_just_that_finding(text, written):
    document = read_document(text)
    edited = apply_edits(text, [TdlSuppressions(document).edit_for(document.findings[0])])
    assert written in edited
    assert remaining(edited) == "q"


def test_an_error_in_a_name_cannot_be_allowed():
    document = read_document("Goal g() { spawn g() with serial x; }")
    assert TdlSuppressions(document).edit_for(document.findings[0]) is None
