"""Tasks are checked one by one, again only when they must be, and never called sound unseen."""

import pytest

from skillset_ls.budget import Budget
from skillset_ls.languages.tdl.hierarchy import exploration
from skillset_ls.petri.unfold import unfold
from tests.support.tasks import PARTS, analysed, checked, report_of

CHAIN = """
Command act() { }
Goal low() { spawn act(); }
Goal mid() { spawn low(); }
Goal top() { spawn mid(); }
Goal other() { if (x) spawn other(); }
"""


@pytest.mark.parametrize(
    ("body", "rechecked"),
    [
        ("/* moved */ int x = 1; spawn act();", []),
        ("spawn act(); spawn act();", ["low"]),
        ("spawn act() with wait;", ["low", "mid", "top"]),
    ],
)
def test_an_edit_rechecks_its_task_and_those_whose_subtasks_changed(monkeypatch, body, rechecked):
    before = analysed(CHAIN)
    report_of(before)
    names, explored = [], exploration.explore_task
    monkeypatch.setattr(
        exploration, "explore_task", lambda net, b: names.append(net.task.name) or explored(net, b)
    )
    text = CHAIN.replace("spawn act();", body)
    report = report_of(analysed(text, before))
    assert names == rechecked
    assert report == checked(text)


def test_a_task_above_an_error_has_no_good_verdict():
    report = checked(CHAIN.replace("spawn act();", "spawn act() with serial nobody;"))
    verdicts = {model.name: (model.complete, model.fields["terminable"]) for model in report.models}
    assert verdicts == dict.fromkeys(["low", "mid", "top"], (False, None)) | dict.fromkeys(
        ["act", "other"], (True, True)
    )


def test_a_limit_leaves_every_unchecked_task_incomplete():
    report = checked(CHAIN, Budget(seconds=0))
    assert [finding.code for finding in report.findings] == ["incomplete"] * 5
    assert {(model.complete, model.fields["terminable"]) for model in report.models} == {(False, None)}


def test_a_task_too_large_to_unroll_does_not_stop_the_others():
    nest = "while (1) { act(); if (x) break; " * 14 + "}" * 14
    report = checked(PARTS + f"Goal big() {{ {nest} }} Goal top() {{ spawn big(); }}")
    assert [model.name for model in report.models if not model.complete] == ["big", "top"]
    assert ["size limit" in finding.message for finding in report.findings] == [True, True]


def test_thirty_parallel_spawns_unfold_to_one_transition_a_step():
    analysis = analysed(PARTS + "Goal top() {" + " spawn plan();" * 30 + "}")
    fields, net = report_of(analysis).models[-1].fields, analysis.nets()[-1]
    assert fields["terminable"] and int(fields["states"]) > 3**30
    assert len(unfold(net).transitions) == len(net.steps) == fields["transitions"]
