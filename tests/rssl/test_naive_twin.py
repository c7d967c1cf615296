"""The bounds on progress, the traces and the fixes, against a search of every state."""

from itertools import product
from random import Random

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.check import check_net
from skillset_ls.engine.explicit.search import Search
from skillset_ls.languages.rssl import analysis, checks, runs
from skillset_ls.petri.firing import TokenGame
from tests.support.robot_systems import (
    ENDLESS,
    MAY_END,
    MODES,
    Design,
    analysed,
    naive_verdicts,
    random_design,
    report_of,
    rounds,
)


@pytest.fixture(autouse=True)
def without_counting(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_COUNTED_PLACES", 0)


def assert_agrees(design):
    subject = analysed(design.text)
    report = subject.final_report(Budget(600))
    fields, (stuck, running, deadlock) = report.models[0].fields, naive_verdicts(design)
    assert (fields["stuck_subsystems"], fields["deadlock"]) == (stuck, deadlock)
    declared = {f"a::s{s}::b{b}" for s, machine in enumerate(design.machines) for b in range(len(machine))}
    assert {f.subject for f in report.findings if f.code == "dead-behaviour"} == declared - running
    traced = [finding for finding in report.findings if finding.trace]
    assert all(any(f"'{name}'" in finding.message for finding in traced) for name in stuck)
    assert bool(traced) == bool(stuck)
    for finding in traced:
        assert_ends_stuck(subject.nets()[0], finding)
    return subject, traced


def assert_ends_stuck(net, finding):
    """The trace can fire, and then the subsystem of the finding never moves again."""
    game = TokenGame.of(net)
    marking = game.initial
    for step in finding.trace:
        marking = dict(game.successors(marking))[game.numbers[step.step]]
    search = Search([marking], game.successors, Budget(600))
    list(search.explore())
    page = tuple(finding.subject.split("::")[:2])
    assert all(net.transitions[number].page[:2] != page for number in search.actions)


def assert_fixes_hold(subject, findings):
    for finding in findings:
        fixes = list(subject.fixes(finding, Budget(600)))
        assert fixes
        for fix in fixes:
            after = {each.key for each in subject.edited(fix.edits).final_report(Budget(600)).findings}
            assert after <= {each.key for each in subject.final_report(Budget(600)).findings} - {finding.key}


@pytest.mark.parametrize("seed", range(30))
def test_random_systems(seed):
    subject, findings = assert_agrees(random_design(Random(seed)))
    assert_fixes_hold(subject, findings[:1])


@pytest.mark.parametrize(("sends", "receives"), list(product(MODES, MODES)))
def test_in_each_communication_model_only_a_blocking_end_is_left_waiting(sends, receives):
    for machines, waiter, mode in (
        ([ENDLESS, MAY_END], "a::s0", sends),
        ([MAY_END, ENDLESS], "a::s1", receives),
    ):
        subject, _ = assert_agrees(Design(machines, [(0, sends, 1, receives)]))
        assert subject.final_report(Budget()).models[0].fields["stuck_subsystems"] == [waiter] * (mode == "B")


LOSSY_RING = [(0, "NB", 1, "B"), (1, "NB", 0, "B")]


@pytest.mark.parametrize(("first", "second"), [(2, 2), (2, 3), (3, 3), (2, 5), (3, 4), (3, 6)])
def test_a_ring_that_loses_values_and_runs_a_fixed_number_of_rounds_is_searched(first, second):
    assert_agrees(Design([rounds(first), rounds(second)], LOSSY_RING))


def test_a_subsystem_that_only_the_search_convicts_is_named_in_the_finding_of_its_cause():
    assert_agrees(Design([rounds(3), rounds(3), rounds(2)], [*LOSSY_RING, (1, "B", 2, "B")]))


def test_a_search_that_is_too_large_is_no_all_clear(monkeypatch):
    monkeypatch.setattr(runs, "MOST_MARKINGS", 10)
    *_, report = analysed(Design([rounds(2), rounds(5)], LOSSY_RING).text).check(Budget())
    assert "incomplete" in {finding.code for finding in report.findings}
    assert (report.models[0].complete, report.models[0].fields["stuck_subsystems"]) == (False, None)


def test_a_search_that_is_too_large_keeps_the_other_findings(monkeypatch):
    monkeypatch.setattr(runs, "MOST_MARKINGS", 10)
    design = Design([rounds(2), rounds(5), ENDLESS, MAY_END], [*LOSSY_RING, (2, "B", 3, "B")])
    *_, report = analysed(design.text).check(Budget())
    assert {finding.code for finding in report.findings} >= {"incomplete", "partner-ended"}


def test_a_large_ring_that_loses_values_needs_no_search(monkeypatch):
    monkeypatch.setattr(runs, "MOST_MARKINGS", 10)
    design = Design([rounds(2)] * 12, [(n, "NB", (n + 1) % 12, "B") for n in range(12)])
    assert len(report_of(design.text).models[0].fields["stuck_subsystems"]) == 12


@pytest.mark.parametrize(("first", "second"), [(2, 2), (3, 3), (2, 5), (3, 6)])
def test_the_seeded_runs_convict_only_those_that_can_get_stuck(monkeypatch, first, second):
    monkeypatch.setattr(checks, "_SMALL_GROUP", 0)
    assert_agrees(Design([rounds(first), rounds(second)], LOSSY_RING))


@pytest.mark.parametrize("seed", range(4))
def test_the_engine_bears_out_the_fields_that_need_no_search(seed):
    text = random_design(Random(seed), 2, 2).text
    (net,), fields = analysed(text).nets(), report_of(text).models[0].fields
    verdicts = check_net(net, Budget(600))
    assert all(
        fields[name] == getattr(verdicts, name) for name in ("bounded", "one_safe", "live", "deadlock")
    )
    assert fields["quasi_live"] in (None, not verdicts.dead_transitions)
