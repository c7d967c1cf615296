"""Random programs get the verdicts of a naive simulator, and of the token game on their exported nets."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from tests.support.exported import game_of
from tests.support.random_tasks import random_interruptions, random_program, random_recovery, text_of
from tests.support.task_tree import TooManyRuns, runs_of
from tests.support.tasks import PARTS, analysed, fields_of, report_of

MOST_PLAYED_STATES = 80


def compare(program, tally):
    text = text_of(program)
    analysis = analysed(text)
    report = report_of(analysis)
    if not all(model.complete for model in report.models):
        return
    nets = {net.name: net for net in analysis.nets()}
    is_inherited = any("further up" in finding.message for finding in report.findings)
    tally["from further up"] += is_inherited
    for model in report.models[-3:]:
        try:
            stuck = next((run for run in runs_of(program, model.name) if not run.has_finished), None)
        except TooManyRuns:
            continue
        expected = stuck is None
        # A verdict may count the spawners' handlers, which this run lacks.
        if not (expected and model.name != "top" and is_inherited):
            assert model.fields["terminable"] == expected, f"{model.name} in\n{text}"
            tally[expected] += 1
        tally["stuck in a handler"] += bool(stuck) and any(
            node.further is not None and not node.has("execution") for node in stuck.nodes
        )
        if int(model.fields["states"]) <= MOST_PLAYED_STATES:
            found = [f for f in report.findings if f.trace and f.subject.split()[0] == model.name]
            play(nets[model.name], model.fields, found, tally)
    is_reported = any(f.code in ("deadlock", "never-completes") for f in report.findings)
    assert is_reported == any(model.fields["can_get_stuck"] for model in report.models), text
    assert is_reported or "spawn watch" in text or report.models[-1].fields["terminable"], text
    with suppress(TooManyRuns):
        if "FAIL" in text and any(run.has_unhandled for run in runs_of(program, "top")):
            told = (f.code == "unhandled-exception" or "passed by" in f.message for f in report.findings)
            assert any(told), text
            tally["unhandled"] += 1


def compared(programs):
    tally = Counter()
    for program in programs:
        compare(program, tally)
    return tally


def play(net, fields, findings, tally):
    game = game_of(net)
    counts = len(game.graph), len(game.places), len(game.transitions)
    assert counts == (int(fields["states"]), fields["places"], fields["transitions"])
    lost = game.never_reaching([marking for marking in game.graph if "this_done" in marking])
    assert bool(lost) != fields["terminable"]
    for finding in findings:
        end = game.replay([step.step for step in finding.trace])
        assert end in lost and not list(game.moves(end))
        assert game.distance(end) == len(finding.trace)
        tally["traces"] += 1


def test_verdicts_agree_and_traces_replay():
    tally = compared(random_program(Random(seed)) for seed in range(40))
    assert min(tally[True], tally[False], tally["traces"]) >= 5, tally


def test_they_agree_with_exceptions():
    tally = compared(random_program(Random(seed), fails=True) for seed in range(50))
    assert min(tally[True], tally["stuck in a handler"], tally["unhandled"]) >= 3, tally


def test_they_agree_with_handlers_from_further_up():
    tally = compared(random_recovery(Random(seed)) for seed in range(120))
    assert min(tally[True], tally[False], tally["from further up"]) >= 2, tally


def test_they_agree_with_recursion():
    tally = compared(random_program(Random(seed), recursion="direct") for seed in range(20))
    assert min(tally[True], tally[False]) >= 5, tally


def test_they_agree_with_mutual_recursion():
    tally = compared(random_program(Random(seed), recursion="mutual") for seed in range(10))
    assert min(tally[True], tally[False]) >= 3, tally


def test_what_gets_stuck_with_postponing_and_termination_is_never_called_terminable():
    tally = Counter()
    for seed in range(60):
        program = random_interruptions(Random(seed))
        for model in report_of(analysed(text_of(program))).models[-3:]:
            with suppress(TooManyRuns):
                finishes = all(run.has_finished for run in runs_of(program, model.name))
                tally[finishes, model.fields["terminable"]] += 1
    # The simulator tries only some of the races between a kill and its task, so it misses a few faults.
    assert tally[False, True] == 0
    assert min(tally[True, True], tally[False, False]) > max(30, 10 * tally[True, False]), tally


@pytest.mark.parametrize(
    ("constraints", "job", "is_terminable"),
    [
        ("expand first", "act();", True),
        ("expand first", "spawn plan() with delay expansion;", False),
        ("expand first", "spawn act(); spawn plan() with serial;", False),
        ("expand first", "spawn act(); spawn plan() with sequential execution;", True),
        ("expand first", "spawn plan() with on terminate blocker();", False),
        ("expand first, on terminate blocker()", "", False),
        ("expand first, on terminate plan()", "", True),
        ("on terminate blocker()", "", True),
        ("on terminate thrice()", "", True),
        ("on terminate unwound()", "", False),
    ],
)
def test_what_a_terminated_task_still_waits_for(constraints, job, is_terminable):
    text = f"""{PARTS}
        Monitor thrice() period 1, maximum activate 3 {{ }}
        Monitor unwound() maximum activate 3 {{ }}
        Goal job() {{ {job} }}
        Goal top() {{ spawn job() with terminate in 1, {constraints}; }}"""
    assert fields_of(text)["terminable"] == is_terminable


def compare_with_endless_loop(program, tally):
    """What is stuck when every loop and monitor ends is also stuck when they do not."""
    program = program | {"plan": ("Goal", [("spawn", "a", "act", [("wait",)])])}
    text = text_of(program).replace("plan() { a:", "plan() { if (sensed()) while (true) act(); a:")
    assert "while (true)" in text
    top = report_of(analysed(text)).models[-1]
    with suppress(TooManyRuns):
        runs = runs_of(program | {"watch": ("Command", [])}, "top")
        if top.complete and not all(run.has_finished for run in runs):
            assert top.fields["can_get_stuck"], text
            tally["stuck"] += 1


def test_running_for_ever_hides_no_deadlock():
    tally = Counter()
    for seed in range(25):
        compare_with_endless_loop(random_program(Random(seed)), tally)
    assert tally["stuck"] >= 5, tally
