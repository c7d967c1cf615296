import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.worker.partial_report import partial_report
from tests.support.nets import analysed, checked
from tests.support.shared import SHARED, needs_shared


@needs_shared
def test_a_finished_class_graph_is_complete_without_liveness():
    report = checked((SHARED / "corpus/nets/timed/train3.net").read_text())
    assert (report.models[0].complete, report.models[0].fields["live"]) == (True, None)
    (hint,) = report.findings
    assert (hint.code, hint.severity) == ("undecided-liveness", Severity.HINT)
    assert "may or may not be live" in hint.message


def test_a_check_that_is_cut_short_is_incomplete():
    for text in ("pl a (1) tr t a -> a", "pl a (1) tr t [1,2] a -> a"):
        first = next(iter(analysed(text).check(Budget())))
        (finding,) = partial_report(first, first, "a crash", WORDING).findings
        assert finding.code == "incomplete"
        assert "ended by a crash. Still unknown: the number of states" in finding.message


def paged(back, inside, monkeypatch):
    monkeypatch.setattr("skillset_ls.engine.compositional.graph.MOST_MARKINGS", 1)
    top = f"pl start (1) pl on (1) tr tick on -> on tr again done -> {back}"
    return checked(f"{top}\n# @page grasp\ntr reach start -> near tr grip near -> done {inside}").findings


def test_a_stuck_page_is_named_by_the_flat_check_too(monkeypatch):
    (finding,) = paged("start", "tr slip near -> dropped", monkeypatch)
    assert (finding.code, [step.step for step in finding.trace]) == ("stuck-page", ["reach", "slip"])
    assert finding.message.startswith("Page 'grasp' can get stuck: after 'slip' fires")


def test_a_page_that_runs_once_is_not_stuck(monkeypatch):
    assert [finding.code for finding in paged("over", "", monkeypatch)] == ["not-live"]


TWO_ARMS = """pl boot (1) pl on (1) tr tick on -> on tr begin boot -> left right
tr again_left left_done -> left tr again_right right_done -> right
# @page left
tr reach_left left -> near_left tr grip_left near_left -> left_done tr slip near_left -> dropped
# @page right
tr reach_right right -> near_right tr grip_right near_right -> right_done
tr stray near_right -> lost tr search lost -> lost
"""


@pytest.mark.parametrize("most", [1, 1000])
def test_every_stuck_page_is_found_whatever_else_is_lost(monkeypatch, most):
    monkeypatch.setattr("skillset_ls.engine.compositional.graph.MOST_MARKINGS", most)
    report = checked(TWO_ARMS)
    assert [finding.message.split(":")[0] for finding in report.findings] == [
        "Page 'left' can get stuck",
        "Page 'right' can run for ever",
    ]
    assert WORDING.faults(report.models[0].fields) == ["pages 'left' and 'right' can get stuck"]


def test_a_limit_while_the_pages_are_judged_is_no_all_clear(monkeypatch):
    def cut_short(*_):
        raise LimitReached("the time limit of 1 s")

    monkeypatch.setattr("skillset_ls.engine.compositional.flat.page_faults", cut_short)
    findings = paged("start", "tr slip near -> dropped", monkeypatch)
    assert any("Still unknown: pages that can get stuck." in finding.message for finding in findings)
