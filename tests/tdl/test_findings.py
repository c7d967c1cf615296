"""Each finding stands once, at its cause, and sound programs get none."""

import pytest

from tests.support.shared import EXAMPLES
from tests.support.tasks import PARTS, analysed, assert_problems, checked, fields_of, problems, report_of


def test_a_deadlock_shows_its_whole_cycle_and_is_not_repeated_above():
    (finding,) = assert_problems("""
        Goal inner() {
            spawn plan();
            a: spawn act() with serial c;
            //                  ^^^^^^^^ error: deadlock  'plan' runs first
            b: spawn act() with serial a;
            c: spawn act() with serial b;
            spawn blocker() with serial;
        }
        Goal top() { spawn inner(); spawn act() with serial; }
    """)
    assert [related.message[:3] for related in finding.related] == ["'a'", "'c'", "'b'"]
    assert "So 'blocker' never runs either" in finding.message
    assert "plan.complete" in [step.step for step in finding.trace]


def test_each_of_two_cycles_is_found_and_an_endless_monitor_hides_neither():
    assert_problems("""
        Goal top() {
            spawn watch();
            a: spawn act() with serial a;
            //                  ^^^^^^^^ error: deadlock
            if (x) b: spawn plan() with expand first, delay expansion;
            //                          ^^^^^^^^^^^^ error: deadlock  can deadlock
        }
    """)


def test_a_definition_and_a_spawn_can_close_a_cycle_together():
    assert_problems("""
        Goal eager() expand first { spawn act(); }
        Goal top() { spawn eager() with delay expansion; }
        //                              ^^^^^^^^^^^^^^^ error: deadlock  as its definition says
        Goal own() expand first { blocker(); }
        //         ^^^^^^^^^^^^ error: deadlock
    """)


def test_constraints_that_cross_a_loop_are_kept():
    assert_problems("""
        Goal fine() { while (x) spawn act() with serial z; z: spawn plan(); }
        Goal whole() { while (x) a: spawn act() with serial z; z: spawn plan() with serial a; }
        //                                           ^^^^^^^^ error: deadlock
        Goal next() { for (int i = 0; i < n; i++) { a: spawn act() with serial a[i+1]; a[.] wait; } }
        //                                                              ^^^^^^^^^^^^^ error: deadlock
    """)


def test_a_skipped_spawn_passes_on_the_waits_of_constraint_statements():
    body = "b serial c; a: spawn act() with serial b; if (x) return; b: spawn act(); c: spawn act();"
    assert fields_of(PARTS + f"Goal top() {{ {body} }}")["terminable"]
    body = "c: spawn act() with serial a; b serial c; a: spawn act() with serial b; if (0) b: spawn act();"
    assert fields_of(PARTS + f"Goal top() {{ {body} }}")["terminable"] is False


def test_what_never_completes_is_told_where_it_is_waited_for():
    first, *_ = assert_problems("""
        Goal guard() { spawn watch(); }
        Goal waiter() { spawn guard(); spawn act() with serial; spawn plan() with serial; }
        //              ^^^^^^^^^^^ warning: never-completes  So 'act' and 'plan' never run
        Goal top() { spawn waiter(); spawn act() with serial; }
        Command ask() { POSTPONE; }
        Goal asking() { ask(); act(); }
        //              ^^^ warning: never-completes  no code resumes or ends it
        Goal few() { spawn idle() with maximum activate 2, activate, wait; }
        //           ^^^^^^^^^^ warning: never-completes  not activated often enough
        Monitor idle() { }
    """)
    assert "monitor 'watch'" in first.message


def test_terminating_ends_an_endless_task_but_not_a_cycle_or_its_cleanup():
    text = (
        PARTS + "Goal sub() { %s } Goal top() { spawn sub() with terminate in 5%s; spawn act() with serial; }"
    )
    assert fields_of(text % ("while (1) act();", ""))["terminable"]
    assert not fields_of(text % ("a: spawn act() with serial a;", ""))["terminable"]
    assert [f.code for f in problems(text % ("", ", on terminate watch()"))] == ["never-completes"]


@pytest.mark.parametrize(
    ("body", "terminable", "live"),
    [
        ("spawn act();", True, True),
        ("spawn plan(); while (true) { spawn act() with wait; }", False, True),
        ("spawn watch(); spawn act();", False, True),
        ("while (1) { act(); if (x) break; } spawn act();", True, True),
        ("if (x) spawn top() with wait;", True, True),
        ("if (0) spawn act();", True, False),
        ("if (x) a: spawn act(); else b: spawn act(); spawn plan() with serial a, serial b;", True, True),
        ("if (x) { a: spawn act(); spawn plan() with serial a; }", True, True),
        ("spawn watch(); act(); watch terminate;", True, True),
    ],
)
def test_intended_programs_get_their_verdicts_and_no_warning(body, terminable, live):
    text = PARTS + f"Goal top() {{ {body} }}"
    fields = fields_of(text)
    assert (fields["terminable"], fields["live"], problems(text)) == (terminable, live, [])


def test_recursion_needs_a_way_out():
    assert_problems("""
        Goal ping() { if (x) spawn pong(); else pong(); }
        Goal pong() { spawn act(); spawn ping() with serial; }
        //                         ^^^^^^^^^^ warning: endless-recursion  'ping' and 'pong'
        Goal retry() { if (x) spawn retry(); else a: spawn act() with serial a; }
        //                                                            ^^^^^^^^ error: deadlock
    """)


def test_dropped_waits_and_dead_spawns():
    assert_problems("""
        Goal top() {
            if (x) a: spawn act();
            spawn plan() with serial a;
            //                ^^^^^^^^ warning: dropped-wait  silently drops
            spawn blocker() with terminate at a completed;
            //                   ^^^^^^^^^^^^^^^^^^^^^^^^ warning: dropped-wait  terminated without waiting
            return;
            spawn watch();
        //  ^^^^^^^^^^^ warning: dead-transition
        }
    """)


def test_an_exception_is_unhandled_only_on_a_chain_in_sight():
    assert_problems("""
        Exception Fault(); Exception Jam() : Fault(); Exception Slip();
        Command unused() { FAIL Slip(); }
        Command jam() { FAIL Jam(); }
        Command slip() { FAIL Slip(); }
        //               ^^^^ warning: unhandled-exception  up to main()
        Exception Handler any() handles Fault { }
        Exception Handler shy() handles Jam { if (x) FAIL; }
        //                                           ^^^^ warning: unhandled-exception  'Jam'
        Goal work() { spawn jam(); spawn slip(); }
        Goal top() { spawn jam() with exception handler shy(); }
        int main() { spawn work() with exception handler any(); }
    """)


def test_a_handler_counts_as_a_child_of_the_task_that_failed():
    text = (
        PARTS
        + """
        Exception Jam(); Goal jam() { FAIL Jam(); } Command work() { jam(); act(); }
        Exception Handler unjam() handles Jam { %s }
        Goal top() { spawn %s() with exception handler unjam()%s; }"""
    )
    assert problems(text % ("spawn act();", "jam", ", expand first")) == []
    assert [f.code for f in problems(text % ("act();", "jam", ", expand first"))] == ["deadlock"]
    assert [f.code for f in problems(text % ("spawn watch();", "work", ""))] == ["never-completes"]


@pytest.mark.parametrize(
    ("body", "fragment"),
    [
        ("TDL_BIND(node); spawn act() with serial node;", "elsewhere in the task tree"),
        ("while (x) a: spawn act(); spawn plan() with serial a[pick()];", "known only at run time"),
        ("while (x) a: spawn act(); spawn plan() with serial a[7];", "follows 4 rounds"),
        ("helper();", "helper() can start 'act'"),
        ("send(TDL_REF(THIS)); POSTPONE;", "resumes or ends 'top'"),
        ("while (1) spawn act();", "never ends and never waits"),
    ],
)
def test_what_the_net_leaves_out_is_said(body, fragment):
    report = checked(PARTS + f"void helper() {{ spawn act(); }} Goal top() {{ {body} }}")
    assert [f.code for f in report.findings if fragment in f.message] == ["assumption"]


def test_a_fault_in_another_file_is_told_at_the_spawn(tmp_path):
    (tmp_path / "lib.tdl").write_text(PARTS + "Goal knot() { a: spawn act() with serial a; }")
    text = '#using "lib.tdl"\nGoal top() { spawn knot(); }'
    analysis = analysed(text, path=tmp_path / "main.tdl")
    (finding,) = report_of(analysis).findings
    assert (finding.span.of(text), "lib.tdl" in finding.message) == ("spawn knot", True)
    (tmp_path / "lib.tdl").write_text("Goal knot() { }")
    assert report_of(analysed(text, analysis, tmp_path / "main.tdl")).findings == ()


def test_an_allowed_finding_is_hidden_and_its_verdict_stays():
    text = PARTS + "Goal top() {\n  spawn watch(); // @allow never-completes\n  spawn act() with serial;\n}"
    assert (problems(text), fields_of(text)["can_get_stuck"]) == ([], True)


def test_the_hotel_robot_has_the_papers_two_faults_and_its_twin_has_none():
    assert [f.code for f in problems((EXAMPLES / "hotel_robot.tdl").read_text())] == [
        "deadlock",
        "dropped-wait",
    ]
    mended = checked((EXAMPLES / "hotel_robot_mended.tdl").read_text())
    assert mended.findings == ()
    assert [model.name for model in mended.models if not model.fields["terminable"]] == ["watchBattery"]


def test_a_retrying_handler_takes_the_failures_of_its_own_subtasks():
    text = """
        Exception Jam();
        Command drive() { if (x) FAIL Jam(); }
        Exception Handler retry() handles Jam { %s spawn drive(); }
        Goal top() { spawn drive() with exception handler retry(); }"""
    (note,) = checked(text % "").findings
    assert note.code == "assumption" and "retries end" in note.message
    assert [finding.code for finding in problems(text % "if (y) FAIL Jam();")] == ["unhandled-exception"]


def test_the_order_of_spawns_outside_tasks_is_said_to_be_left_out():
    main = "int main() { spawn act() with wait, terminate in 1; %s }" + PARTS
    assert not checked(main % "").findings
    (note,) = checked(main % "spawn act() with serial; spawn plan() with serial;").findings
    assert "main() is not a task" in note.message and len(note.related) == 1 and not note.severity.fails


@pytest.mark.parametrize(
    ("body", "terminable"),
    [
        ("for (i = 0; i < 2; i++) a: spawn act() with serial a[2];", True),
        ("for (i = 0; i <= 2; i++) a: spawn act() with serial a[2];", False),
        ("for (i = 0; i < 1; i++) a: spawn act() with serial a[i+1], serial;", True),
        ("for (i = 0; i < 1; i++) { a: spawn act() with serial a[i+1], serial; if (x) i--; }", False),
        ("spawn watch() with terminate at a[1] completed; for (i = 0; i < 2; i++) a: spawn act();", True),
        ("spawn watch() with terminate at a[2] completed; for (i = 0; i < 2; i++) a: spawn act();", False),
        ("for (i = 0; i < 2; i++) a: spawn watch() with terminate at a[i+1] active;", False),
        ("spawn watch() with terminate at a[1] completed; for (i = 0; i < n; i++) a: spawn act();", False),
    ],
)
def test_a_loop_with_literal_bounds_has_that_many_rounds(body, terminable):
    assert fields_of(f"Goal top() {{ {body} }}{PARTS}")["terminable"] is terminable


def test_a_cycle_across_rounds_tells_them_apart():
    (finding,) = problems(
        f"Goal top() {{ for (i = 0; i < n; i++) a: spawn act() with serial a[i+1], serial; }}{PARTS}"
    )
    assert "'act' of a later round" in finding.message and "'act' of an earlier round" in finding.message
    assert "either" not in finding.message


@pytest.mark.parametrize(
    ("body", "monitor", "terminable"),
    [
        ("spawn m() with maximum trigger 2, activate in 1;", "TRIGGER();", False),
        ("spawn m() with maximum trigger 2, activate in 1;", "while (x) TRIGGER();", True),
        ("spawn m() with maximum trigger 2, period 1;", "SUCCESS; TRIGGER();", False),
        ("spawn m() with maximum activate 3; for (i = 0; i < 2; i++) m activate;", "", False),
        ("spawn m() with maximum activate 3; for (i = 0; i < 3; i++) m activate;", "", True),
    ],
)
def test_a_monitor_ends_only_if_it_can_reach_its_maximum(body, monitor, terminable):
    assert fields_of(f"Monitor m() {{ {monitor} }} Goal top() {{ {body} }}")["terminable"] is terminable


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("spawn m() with maximum trigger 2;", "can always trigger"),
        ("if (x) exit(1);", "ends the whole program"),
        ("spawn m(); TCM_TerminateNode(TDL_REF(m)); m wait;", "does not follow C++"),
    ],
)
def test_what_a_verdict_rests_on_is_said(body, words):
    (finding,) = checked(f"Monitor m() period 1 {{ if (x) TRIGGER(); }} Goal top() {{ {body} }}").findings
    assert words in finding.message


def test_a_cycle_through_a_task_that_never_ends_is_still_a_deadlock():
    assert_problems("""
        Goal patrol() { while (true) act(); }
        Goal top() { spawn patrol() with expand first; }
        //                               ^^^^^^^^^^^^ error: deadlock  'top' deadlocks
        Goal walk() { act(); if (more()) spawn walk() with expand first; }
        //                                                 ^^^^^^^^^^^^ error: deadlock  'walk' can deadlock
    """)


@pytest.mark.parametrize(("first", "terminable"), [("maximum activate 2", True), ("terminate in 5", False)])
def test_a_task_that_is_terminated_does_not_fire_the_terminate_of_another(first, terminable):
    body = f"guard: spawn watch() with {first}; spawn watch() with terminate at guard completed;"
    assert fields_of(PARTS + f"Goal top() {{ {body} }}")["terminable"] is terminable


@pytest.mark.parametrize(("condition", "terminable"), [("", True), ("if (x)", False)])
def test_a_maximum_that_can_be_skipped_does_not_end_a_monitor(condition, terminable):
    body = f"{condition} watch maximum activate 2; spawn watch();"
    assert fields_of(PARTS + f"Goal top() {{ {body} }}")["terminable"] is terminable


@pytest.mark.parametrize(("constraint", "codes"), [("", ["endless-recursion"]), ("with terminate in 5", [])])
def test_recursion_that_is_terminated_is_not_endless(constraint, codes):
    assert [finding.code for finding in problems(f"Goal top() {{ spawn top() {constraint}; }}")] == codes


@pytest.mark.parametrize(("resume", "live"), [("", False), ("Resume nap() { }", True)])
def test_a_task_that_is_never_resumed_is_not_live_and_nor_is_its_spawner(resume, live):
    text = f"Command nap() {{ POSTPONE; }} {resume} Goal top() {{ spawn nap(); }}"
    assert [fields_of(text, name)["live"] for name in ("nap", "top")] == [live, live]


def test_a_shortest_trace_leaves_out_a_terminate_that_need_not_fire():
    (finding,) = problems(
        PARTS + "Goal top() { spawn act() with terminate in 5; a: spawn act() with serial a; }"
    )
    steps = [step.step for step in finding.trace]
    assert "act.complete" in steps and "act.terminate" not in steps
