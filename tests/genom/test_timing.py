"""Late tasks, their causes and their fixes, as a user meets them."""

import json
from xml.etree import ElementTree

import pytest

from skillset_ls.budget import Budget
from skillset_ls.cli.main import main
from skillset_ls.languages.genom.timing import outcome
from tests.support.command import run
from tests.support.components import GENOM, analysed, analysed_files, checked, least_cores, placed
from tests.support.countdown import Countdown
from tests.support.shared import EXAMPLES

ROVER = (EXAMPLES / "genom" / "rover.gen").read_text("utf-8")


def task(name, period, wcet, arguments=""):
    return f"""task {name} {{ period {period} ms; codel<start> {name}_init() yield go;
      codel<go> {name}_go({arguments}) yield pause::go wcet {wcet} ms; }};\n"""


def system(*tasks, platform=""):
    return (
        f"{platform and f'// @platform {platform}'}\ncomponent c {{ ids {{ long x; }};\n{''.join(tasks)}}};"
    )


def faults(report):
    return [finding for finding in report.findings if finding.severity.fails]


def rows(report):
    return report.models[0].fields["tasks"]


def test_the_example_is_late_because_of_its_planted_lock():
    analysis, report = checked(ROVER)
    [late] = faults(report)
    assert (late.code, late.span.of(ROVER)) == ("overrun", "10 ms")
    assert "can take 13 ms, which is 3 ms over" in late.message
    assert "waits 8 ms for the port 'pose'" in late.message
    assert [note.span.of(ROVER) for note in late.related[:2]] == ["pose", "merge"]
    assert late.trace[-1].description == "13 ms: drive.steer has been in this cycle for 13 ms"
    assert "merge" in {bar.span.of(ROVER) for bar in late.schedule.bars if bar.is_cause}
    assert late.schedule.overrun == (10, 13)
    assert least_cores(analysis) is None
    analysis, report = checked(ROVER.replace("sense()", "sense(in pose)").replace("(in pose, in", "(in"))
    assert not faults(report)
    assert least_cores(analysis) == 2


def test_a_cycle_that_ends_at_its_next_release_is_on_time():
    assert rows(checked(system(task("a", 2, 2)))[1])["c.a"] == {
        "starved": False,
        "wcrt_us": 2000,
        "schedulable": True,
        "overrun_us": 0,
    }
    assert rows(checked(system(task("a", 2, 2.0005)))[1])["c.a"]["overrun_us"] == 0.5


def test_notes_and_fixes_lie_in_whichever_file(tmp_path):
    files = {
        "all.gen": '// @platform cores=2\n#include "a.gen"\n#include "b.gen"\n',
        "a.gen": f"component a {{ port in long p; {task('t', 10, 4, 'in p')} }};",
        "b.gen": f"component b {{ port out long p; {task('u', 40, 7, 'out p')} }};",
    }
    analysis = analysed_files(tmp_path, files)
    [late] = faults(analysis.final_report(Budget()))
    assert placed(analysis, late.span) == ("a.gen", "10 ms")
    assert [placed(analysis, note.span) for note in late.related][:2] == [("a.gen", "p"), ("b.gen", "u_go")]
    [fix] = analysis.fixes(late, Budget())
    assert [(*placed(analysis, span), new) for span, new in fix.edits] == [("a.gen", "10 ms", "20 ms")]


def test_each_possible_fix_puts_the_task_on_time():
    text = system(task("a", 10, 3), task("b", 20, 5), task("d", 20, 5), platform="cores=1 policy=fcfs")
    analysis, report = checked(text)
    [late] = faults(report)
    fixes = list(analysis.fixes(late, Budget()))
    assert [fix.title.partition(",")[0] for fix in fixes] == [
        "Use 2 cores",
        "Schedule by edf",
        "Lengthen the period to 20 ms",
    ]
    for fix in fixes:
        assert not fix.preferred
        assert not faults(analysis.edited(fix.edits).final_report(Budget()))


def test_options_override_the_platform_and_a_fix_says_so():
    text = system(task("a", 10, 2), task("b", 40, 15), platform="cores=2")
    assert not faults(checked(text)[1])
    analysis, report = checked(text, cores=1, policy="sjf")
    assert (report.models[0].fields["cores"], report.models[0].fields["policy"]) == (1, "sjf")
    assert [(row["starved"], row["schedulable"], row["wcrt_us"]) for row in rows(report).values()] == [
        (True, False, None),
        (False, None, None),
    ]
    [starved] = faults(report)
    assert starved.code == "starved-task"
    assert next(analysis.fixes(starved, Budget())).title.startswith("Use 2 cores and drop the 'cores' option")


def test_a_loop_is_unbounded_and_so_is_the_task_that_it_locks_out():
    looping = task("a", 5, 1, "out x").replace("yield pause::go", "yield go, pause::go")
    _, report = checked(system(looping, task("b", 5, 1, "in x"), task("d", 5, 1)))
    assert [row["wcrt_us"] for row in rows(report).values()] == ["unbounded", "unbounded", 1000]
    first, second = (finding.message for finding in report.findings if finding.code == "overrun")
    assert "Put a 'pause::' in the loop through 'go'" in first
    assert "for 'x' in the ids" in second


def test_a_loop_of_a_microsecond_is_not_followed_round_by_round():
    looping = task("a", 1000, 0.001, "out x").replace("yield pause::go", "yield go, pause::go")
    *_, report = analysed(system(looping, task("b", 500, 1, "in x"), task("d", 5, 1))).check(
        Countdown(500, "the time limit of 1 s")
    )
    assert [row["wcrt_us"] for row in rows(report).values()] == ["unbounded", "unbounded", 1000]
    late = next(finding for finding in report.findings if finding.code == "overrun")
    assert "Put a 'pause::' in the loop through 'go'" in late.message
    assert any(",000 times in a loop" in step.description for step in late.trace)


def test_several_late_tasks_get_one_fix_for_all_even_with_no_effort_to_spare(monkeypatch):
    monkeypatch.setattr("skillset_ls.languages.genom.analysis._UNASKED_EFFORT", 0)
    analysis, report = checked(system(task("a", 10, 7, "out x"), task("b", 10, 7, "out x"), task("d", 5, 1)))
    [first], [second] = (
        analysis.unasked_fixes(late, Budget(), is_cut_short=False) for late in faults(report)
    )
    assert first == second
    assert first.title.startswith("Multiply the periods of 'c.a' and 'c.b' by 2, so that every task meets")
    mended = analysis.edited(first.edits).final_report(Budget())
    assert [row["schedulable"] for row in rows(mended).values()] == [True] * 3


def test_periods_that_one_macro_writes_are_not_edited_together():
    both = " ".join((task("a", "P", 7, "out x") + task("b", "Q", 7, "out x")).split())
    analysis, report = checked(f"#define BOTH(P, Q) {both}" + system("BOTH(10, 10)"))
    assert [list(analysis.fixes(late, Budget())) for late in faults(report)] == [[], []]


@pytest.mark.parametrize("line", ["@run c.a is the main loop", "@platform cores=1 on the small board"])
def test_a_remark_after_a_directive_is_one_error(line):
    [error] = checked(f"// {line}" + system(task("a", 5, 1)))[1].findings
    assert error.code == "bad-scenario"


def test_a_component_with_only_aperiodic_tasks_is_told_so():
    [note] = checked(system(task("a", 5, 1).replace("period 5 ms;", "")))[1].findings
    assert note.message.endswith("is not timed. No task has a 'period'.")


def test_a_check_that_is_cut_short_gives_bounds_and_only_the_verdicts_that_they_decide():
    exact, seen = rows(checked(ROVER)[1]), set()
    for calls in range(100):
        *_, report = analysed(ROVER).check(Countdown(calls, "the time limit of 1 s"))
        if report.models[0].complete:
            break
        assert "incomplete" in [finding.code for finding in report.findings]
        for name, row in rows(report).items():
            assert row["at_least_us"] <= exact[name]["wcrt_us"] <= (row["at_most_us"] or 10**9)
            assert row["schedulable"] in (None, exact[name]["schedulable"])
            seen.add(row["schedulable"])
    assert seen == {None, True, False}


def test_the_search_for_more_starved_tasks_says_where_it_stops(monkeypatch):
    monkeypatch.setattr(outcome, "_STARVED_EFFORT", 0)
    _, report = checked(system(task("a", 4, 3), task("b", 9, 5), task("d", 11, 3), platform="cores=1"))
    [limit] = (finding for finding in report.findings if finding.code == "incomplete")
    assert "can starve too" in limit.message
    assert {row["starved"] for row in rows(report).values()} >= {True, None}


def test_the_report_says_what_is_left_out():
    extra = "task e { codel<start> f() yield go; codel<go> g() yield pause::go; };"
    idle = "activity Idle() { task a; codel<start> h() yield ether; };"
    _, report = checked(system(task("a", 5, 1), task("b", 5, 1), extra, idle))
    messages = {finding.code: finding.message for finding in report.findings}
    assert list(rows(report)) == ["c.a", "c.b"]
    assert "'c.e' has no period" in messages["aperiodic-task"]
    for words in "control tasks", "interruptions", "'c.Idle' is in no '@run'", "a core of its own":
        assert words in messages["assumption"]


@pytest.mark.parametrize(("platform", "severity"), [("", "information"), ("cores=1", "warning")])
def test_a_missing_wcet_is_named(platform, severity):
    text = system(task("a", 5, 1).replace(" wcet 1 ms", ""), platform=platform)
    [note] = checked(text)[1].findings
    assert (note.code, note.severity, note.related[0].span.of(text)) == ("not-timed", severity, "a_go")
    assert "// @wcet c.a.go 1 ms" in note.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (system(task("a", 0, 1)), "The period of 'a'"),
        ("// @run c.Jog\n" + system(task("a", 5, 1)), "'c' has no activity 'Jog'"),
    ],
)
def test_bad_input_is_an_error_and_gets_no_timing(text, words):
    _, report = checked(text)
    [error] = report.findings
    assert error.prevents_check
    assert words in error.message
    assert (report.models[0].complete, rows(report)) == (False, None)


def test_an_edit_that_leaves_the_tasks_alone_is_not_searched_again():
    analysis, report = checked(ROVER)
    *_, again = GENOM.analyse("// A comment.\n" + ROVER, analysis).check(
        Countdown(0, "the time limit of 1 s")
    )
    assert rows(again) == rows(report)
    *_, changed = GENOM.analyse(ROVER.replace("wcet 8 ms", "wcet 7 ms"), analysis).check(Budget())
    assert rows(changed)["drive.steer"]["wcrt_us"] == 12_000


def test_the_summary_gives_the_figures_and_never_clears_a_faulty_file():
    *_, rover, winch, _ = run("check", "rover.gen", "winch.gen", cwd=EXAMPLES / "genom").stdout.splitlines()
    assert "drive.steer 13 of 10 ms" in rover
    assert rover.endswith("2 cores under edf; 'drive.steer' can be late")
    assert "1 fault apart from timing; it is not timed (timing needs a '@run' comment and" in winch


def test_a_system_with_a_missing_component_is_not_cleared(tmp_path):
    (tmp_path / "c.gen").write_text('#include "interface.gen"' + system(task("a", 5, 1)))
    (tmp_path / "all.gen").write_text('#include "c.gen"\n#include "camera.gen"\n')
    *_, whole, own, _ = run("check", "all.gen", "c.gen", cwd=tmp_path).stdout.splitlines()
    assert whole.endswith("but a component may be left out ('camera.gen' was not found)")
    assert own.endswith("every timed task meets its period")


def test_tune_prints_the_least_cores(tmp_path):
    (tmp_path / "a.gen").write_text(system(task("a", 10, 2), task("b", 40, 15)))
    assert json.loads(run("tune", "a.gen", "--cores", "--format", "json", cwd=tmp_path).stdout) == {
        "least": 2
    }


@pytest.mark.parametrize(("flags", "name"), [([], "drive.steer"), (["--task", "mapper.map"], "mapper.map")])
def test_export_draws_the_worst_schedule_of_any_task(capsys, flags, name):
    assert main(["export", str(EXAMPLES / "genom" / "rover.gen"), "--to", "svg", *flags]) == 0
    assert f"'{name}' can take" in ElementTree.fromstring(capsys.readouterr().out)[0].text
