"""How `never-completes` names the task at fault, which may lie below the one that it is reported on."""

import pytest

from skillset_ls.languages.tdl.rules import NEVER_COMPLETES
from tests.support.tasks import analysed, report_of

TASKS = """
Command act() {}
Monitor watch() period 0:0:1.0 {}
Goal spin() { while (true) act(); }
Goal guard() { spawn watch(); }
Exception Lost();
Handler wander() handles Lost { while (true) act(); }
Goal drive() { FAIL Lost(); }
"""


@pytest.mark.parametrize(
    ("spawn", "reason"),
    [
        ("watch()", "this monitor has no 'maximum activate'"),
        ("spin()", "it has a loop with no way out"),
        ("guard()", "the monitor 'watch' has no 'maximum activate'"),
        (
            "drive() with exception handler wander()",
            "the handler 'wander' can run in it, and 'wander' has a loop",
        ),
    ],
)
def test_only_the_reported_task_becomes_a_pronoun(spawn, reason):
    text = f"{TASKS}Goal top() {{ spawn {spawn}; spawn act() with serial; }}"
    [message] = [each.message for each in report_of(analysed(text)).findings if each.rule == NEVER_COMPLETES]
    assert f": {reason}" in message
