"""A fix is offered only if the edited text is rid of the cause, and of nothing worse."""

from skillset_ls.budget import Budget
from skillset_ls.text.spans import apply_edits
from tests.support.command import run
from tests.support.shared import EXAMPLES
from tests.support.tasks import PARTS, analysed, problems, report_of


def fixed(body):
    """The body after each fix of the first problem, with whether that fix is preferred."""
    text = f"Goal top() {{ {body} }}{PARTS}"
    analysis = analysed(text)
    finding = next(finding for finding in report_of(analysis).findings if finding.severity.fails)
    results = {apply_edits(text, fix.edits): fix.preferred for fix in analysis.fixes(finding, Budget())}
    assert not any(map(problems, results))
    return {
        result[len("Goal top() { ") : -len(PARTS) - 2]: preferred for result, preferred in results.items()
    }


def test_a_cycle_is_broken_by_removing_or_retargeting():
    assert fixed("spawn plan(); a: spawn act() with serial b; b: spawn act() with serial a;") == {
        "spawn plan(); a: spawn act(); b: spawn act() with serial a;": True,
        "spawn plan(); a: spawn act() with serial plan; b: spawn act() with serial a;": False,
        "spawn plan(); a: spawn act() with serial b; b: spawn act();": False,
    }


def test_nothing_is_preferred_where_either_constraint_may_be_the_mistake():
    assert list(fixed("spawn plan() with expand first, delay expansion;").values()) == [False, False]


def test_a_removal_that_leaves_the_cycle_is_not_offered():
    results = fixed("a: spawn act() with serial b; b: spawn act() with serial a, sequential handling a;")
    assert list(results) == ["a: spawn act(); b: spawn act() with serial a, sequential handling a;"]


def test_a_monitor_is_bounded_but_never_unasked():
    results = fixed("spawn watch(); spawn act() with serial;")
    assert "spawn watch() with maximum activate 1; spawn act() with serial;" in results
    assert not any(results.values())


def test_previous_is_preferred_only_where_it_adds_no_wait_for_an_earlier_task():
    wait = "spawn act() with serial a;"
    assert all(fixed(f"spawn plan(); if (x) a: spawn act(); else spawn plan(); {wait}").values())
    assert list(fixed(f"spawn plan(); if (x) a: spawn act(); {wait}").values()) == [False]


def test_previous_is_not_written_twice():
    branches = "if (x) a: spawn act(); else spawn plan();"
    assert fixed(f"{branches} spawn act() with serial previous, serial a;") == {
        f"{branches} spawn act() with serial previous;": True
    }


def test_a_label_is_corrected():
    assert fixed("look: spawn act(); spawn plan() with serial lok;") == {
        "look: spawn act(); spawn plan() with serial look;": True
    }


def test_the_command_line_turns_the_hotel_robot_into_its_twin(tmp_path):
    path = tmp_path / "hotel.tdl"
    path.write_text((EXAMPLES / "hotel_robot.tdl").read_text())
    assert "centerOnDoor: 16 states; can get stuck" in run("check", path.name, cwd=tmp_path).stdout
    assert (
        "t_face_complete"
        in run("export", path.name, "--model", "centerOnDoor", "--to", "net", cwd=tmp_path).stdout
    )
    assert run("fix", path.name, cwd=tmp_path).returncode == 0
    assert (
        path.read_text().splitlines()[2:]
        == (EXAMPLES / "hotel_robot_mended.tdl").read_text().splitlines()[2:]
    )
