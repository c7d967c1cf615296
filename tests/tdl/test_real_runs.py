"""Verdicts against what the real compiler and runtime did, and on Carnegie Mellon's own programs."""

import json

from skillset_ls.diagnostics.rules import Severity
from tests.support.shared import SHARED, needs_shared
from tests.support.tasks import analysed, report_of

CORPUS = SHARED / "corpus" / "tdl"
pytestmark = needs_shared


def test_top_is_terminable_exactly_when_the_runtime_finished():
    runs = json.loads((CORPUS / "runs.json").read_text())
    analysis = None
    for case in runs["cases"]:
        analysis = analysed(f"{runs['prelude']}Goal top() {{ {case['body']} }}", analysis)
        report = report_of(analysis)
        outcome = {True: "finishes", False: "stuck", None: "rejected"}[report.models[-1].fields["terminable"]]
        assert outcome == case["outcome"], case["body"]
        is_told = any(f.severity is Severity.ERROR or f.code == "never-completes" for f in report.findings)
        assert is_told == (outcome != "finishes"), case["body"]
    assert analysis


def test_every_task_of_the_corpus_gets_a_verdict():
    stuck = []
    for path in sorted((CORPUS / "cmu").glob("*.tdl")):
        report = report_of(analysed(path.read_text("latin-1"), path=path))
        assert all(model.complete for model in report.models), path.name
        stuck += ((path.name, model.name) for model in report.models if model.fields["can_get_stuck"])
    # A Goal under EXPAND FIRST whose body waits for a subtask.
    assert stuck == [("test_2_7.tdl", "A")]
