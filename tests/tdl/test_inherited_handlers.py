"""A handler runs under the task that failed, so it can hold up the tasks between that and its spawn."""

import pytest

from skillset_ls.budget import Budget
from skillset_ls.text.spans import apply_edits
from tests.support.tasks import PARTS, analysed, assert_problems, checked, fields_of, problems, report_of

FAILING = """
Exception Slip();
Exception Jam();
Handler regrip() handles Slip { act(); }
Handler shrug() handles Slip { spawn act(); }
Handler escalate() handles Slip { FAIL Jam(); }
Handler callHelp() handles Jam { while (true) { act(); } }
Goal lift() { if (slipped()) FAIL Slip(); }
"""
CARRY = "Goal carry() { spawn lift() with expand first; }"


@pytest.mark.parametrize(
    "above",
    [
        "Goal top() { spawn carry() with exception handler regrip(); }",
        "Goal top() exception handler regrip() { spawn via(); } Command via() { spawn carry(); }",
        "Goal top() { if (more()) spawn top(); spawn carry() with exception handler regrip(); }",
        "int main() { spawn carry() with exception handler regrip(); }",
    ],
)
def test_a_handler_that_waits_closes_a_cycle_further_down(above):
    (finding,) = assert_problems(f"""
        Goal carry() {{ spawn lift() with expand first; }}
        //                               ^^^^^^^^^^^^ error: deadlock  'regrip'
        {above}{FAILING}
    """)
    assert "can deadlock" in finding.message
    assert "lift.spawn" in [step.step for step in finding.trace]
    fields = fields_of(CARRY + above + FAILING + PARTS, "carry")
    assert (fields["terminable"], fields["can_get_stuck"]) == (False, True)


def test_a_handler_that_does_not_wait_closes_none_and_shields_from_one_that_does():
    above = """
        Goal near() { spawn carry() with exception handler shrug(); }
        Goal top() { spawn near() with exception handler regrip(); }"""
    assert not problems(CARRY + above + FAILING + PARTS)


def test_a_spawn_that_is_never_reached_attaches_nothing():
    above = "Goal top() { SUCCESS; spawn carry() with exception handler regrip(); }"
    assert "deadlock" not in [each.code for each in problems(CARRY + above + FAILING + PARTS)]


def test_only_the_spawner_that_attaches_the_handler_gets_stuck():
    text = f"""{CARRY}{FAILING}{PARTS}
        Goal top() {{ spawn carry() with exception handler regrip(); }}
        Goal other() {{ spawn carry() with exception handler shrug(); }}"""
    assert (fields_of(text)["terminable"], fields_of(text, "other")["terminable"]) == (False, True)


def test_the_cycle_has_a_verified_fix():
    text = f"{CARRY}{FAILING}{PARTS} Goal top() {{ spawn carry() with exception handler regrip(); }}"
    analysis = analysed(text)
    (finding,) = (each for each in report_of(analysis).findings if each.severity.fails)
    (fix,) = analysis.fixes(finding, Budget())
    assert apply_edits(text, fix.edits) == text.replace(" with expand first", "")


@pytest.mark.parametrize(
    ("near", "above"),
    [
        (" with exception handler callHelp()", "Goal top() exception handler escalate() { spawn carry(); }"),
        ("", "int main() { spawn carry() with exception handler escalate(), exception handler callHelp(); }"),
    ],
)
def test_an_endless_handler_is_found_behind_another_one(near, above):
    text = f"Goal carry() {{ spawn lift(){near}; spawn act() with serial; }}{above}{FAILING}{PARTS}"
    (finding,) = problems(text)
    assert (finding.code, finding.span.start) == ("never-completes", text.index("spawn lift"))
    assert "'callHelp' has a loop with no way out" in finding.message


def test_the_order_of_two_handlers_for_one_exception_is_an_assumption():
    def assumed(other):
        top = f"Goal top() {{ spawn lift() with exception handler shrug(), exception handler {other}(); }}"
        return [each.code for each in checked(top + FAILING + PARTS).findings if "last" in each.message]

    assert (assumed("regrip"), assumed("callHelp")) == (["assumption"], [])
