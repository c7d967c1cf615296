"""The comments that give the platform and what runs on it."""

import pytest

from tests.support.components import analysed, analysed_files, reading_findings

ARM = """
component arm {
  task main { period 10 ms; delay 1 ms; codel<start> init() yield pause::start wcet 1 ms; };
  function halt();
  activity move() { task main; codel<start, again> step() yield pause::again wcet 2 ms; };
};
"""


def durations(analysis):
    scenario = analysis.system.scenario
    return [
        scenario.duration(each, state)[:2] for each in analysis.system.activities for state in each.states
    ]


def test_the_comments_make_the_scenario():
    comments = """
        /* @platform cores=3, policy = sjf
         * @run arm.move, arm.main  // the usual mission
         * @author someone, who wrote to a@run.org
         * @wcet arm.move.again 500 us..1.5ms */
        // @delay arm.main 0.002
        // Prose about @run changes nothing.
        // // @wcet arm.main.start 9 s
        #if 0
        // @platform cores=9
        #endif
    """
    assert reading_findings(comments + ARM) == []
    analysis = analysed(comments + ARM)
    scenario = analysis.system.scenario
    assert (scenario.cores, scenario.policy, [each.name for each in scenario.runs]) == (3, "sjf", ["move"])
    assert scenario.delay(next(analysis.system.tasks)).microseconds == 2000
    assert durations(analysis) == [(0, 1000), (500, 1500), (500, 1500)]


def test_exact_durations_leave_a_range_alone():
    analysis = analysed("// @platform durations=exact\n// @wcet arm.main.start 1..3 ms" + ARM)
    assert durations(analysis) == [(1000, 3000), (2000, 2000), (2000, 2000)]


def test_the_document_overrides_its_includes(tmp_path):
    included = "// @platform cores=1 policy=fcfs\n// @run arm.move" + ARM
    analysis = analysed_files(
        tmp_path, {"a.gen": '// @platform cores=2\n#include "b.gen"', "b.gen": included}
    )
    scenario = analysis.system.scenario
    assert (scenario.cores, scenario.policy, len(scenario.runs)) == (2, "fcfs", 1)


@pytest.mark.parametrize(
    ("comment", "code", "marked", "message"),
    [
        ("@run arm.mvoe", "unknown-name", "mvoe", "Did you mean 'move'?"),
        ("@run arm.move, leg.walk", "unknown-name", "leg", "no component 'leg'"),
        ("@run arm.halt", "unknown-name", "halt", "That is a function"),
        ("@run move", "bad-scenario", "move", "component.activity"),
        ("@run arm.move,", "bad-scenario", ",", "ends with its line"),
        ("@run", "bad-scenario", "@run", "nothing after it"),
        ("@runs arm.move", "bad-directive", "@runs", "Did you mean '@run'?"),
        ("@platform cores=0", "bad-scenario", "0", "from 1 to"),
        ("@platform cores=" + "9" * 5000, "bad-scenario", "9" * 5000, "from 1 to"),
        ("@platform cores", "bad-scenario", "cores", "needs '='"),
        ("@platform policy=rms", "bad-scenario", "rms", "'edf', 'hrrn', 'fcfs' or 'sjf'"),
        ("@platform cpus=2", "bad-scenario", "cpus", "no setting"),
        ("@platform cores=1 cores=2", "bad-scenario", "2", "two values"),
        ("@wcet arm.move.step 1 ms", "unknown-name", "step", "by its state, 'start'"),
        ("@wcet arm.move.start", "bad-scenario", "arm.move.start", "needs a time"),
        ("@wcet arm.move.start -1 ms", "bad-scenario", "-1 ms", "not a time"),
        ("@wcet arm.move.start 1e99999 ms", "bad-scenario", "1e99999 ms", "not a time"),
        ("@wcet arm.move.start 3..2 ms", "bad-scenario", "3..2 ms", "Swap them"),
        ("@delay arm.move 1 ms", "unknown-name", "move", "no task"),
        ("@delay arm.main 1..2 ms", "bad-scenario", "1..2 ms", "not a range"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_reported_where_it_is(comment, code, marked, message):
    text = f"// {comment}{ARM}"
    (finding,) = reading_findings(text)
    assert (finding.code, finding.span.of(text)) == (code, marked)
    assert message in finding.message
