import json
import re

from tests.support.command import MISSPELT, SOUND, run, write_files
from tests.support.shared import EXAMPLES, ROOT, SHARED, needs_shared

ARM = "net arm\npl free (1)\ntr grab free -> held\ntr release held -> free\ntr drop held -> free\n"


def invariants(folder, name, text, *arguments):
    write_files(folder, {name: text})
    return run("invariants", name, *arguments, cwd=folder)


def ring(stages, first=""):
    """Each stage has two parallel places, so there are 2^stages place invariants."""
    lines = [f"tr t{i} a{i} b{i} -> a{(i + 1) % stages} b{(i + 1) % stages}" for i in range(stages)]
    return "\n".join(["pl a0 (1)", "pl b0 (1)", first, *lines])


def test_the_json_of_the_manual_is_what_it_prints(tmp_path):
    documented = re.search(r"```json\n(.*?)```", (ROOT / "docs/nets.md").read_text("utf-8"), re.DOTALL)
    done = invariants(tmp_path, "arm.net", ARM, "--format", "json")
    assert (done.returncode, json.loads(done.stdout)) == (0, json.loads(documented[1]))


def test_text_names_what_is_left_out(tmp_path):
    done = invariants(tmp_path, "arm.net", ARM + "tr note held -> held log\ntr forget log*2 ->\n")
    assert done.returncode == 0
    for line in (
        "  free + held = 1",
        "Conservativeness: partial",
        "  In no invariant (1): log",
        "Sequential processes: 1, covering 4 of 5 transitions",
        "  Not covered (1): forget",
        "  grab + release (or 1 alike)",
        "  2*note + forget",
    ):
        assert line in done.stdout.splitlines()


def test_pnml_gives_the_answer_of_the_skillset_that_it_came_from(tmp_path):
    direct = json.loads(invariants(tmp_path, "a.rl", SOUND, "--format", "json").stdout)
    run("export", "a.rl", "--to", "pnml", "-o", "a.pnml", cwd=tmp_path)
    exported = json.loads(run("invariants", "a.pnml", "--format", "json", cwd=tmp_path).stdout)
    assert exported == {**direct, "path": "a.pnml"}
    assert [invariant["tokens"] for invariant in direct["place_invariants"]["minimal"]] == [1, 1]


def test_events_and_exit_places_can_be_left_out(tmp_path):
    text = SOUND.replace("  skill", "  event cut { effect bulb -> Off }\n  skill")
    for flags, shown in ([], True), (["--no-events", "--no-exit-places"], False):
        report = invariants(tmp_path, "a.rl", text, "--format", "json", *flags).stdout
        assert ("t_event_cut" in report, "x_shine" in report) == (shown, shown)


def test_a_task_is_chosen_by_name():
    assert run("invariants", "hotel_robot.tdl", cwd=EXAMPLES).returncode == 2
    done = run("invariants", "hotel_robot.tdl", "--model", "goTo", cwd=EXAMPLES)
    assert (done.returncode, done.stdout[:5]) == (0, "goTo:")


def test_long_lists_are_cut_with_a_count(tmp_path):
    done = invariants(tmp_path, "ring.net", ring(6))
    assert "Place invariants: 64\n" in done.stdout
    assert "... and 44 more" in done.stdout


def test_too_many_invariants_give_a_partial_answer(tmp_path):
    done = invariants(tmp_path, "ring.net", ring(40, "tr leak -> c"), "--format", "json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["complete"], report["conservativeness"]["kind"]) == (3, False, None)
    assert report["place_invariants"]["limit"] == "the limit of 10,000 candidates"
    assert {len(invariant["weights"]) for invariant in report["place_invariants"]["minimal"]} == {40}
    assert report["transition_invariants"]["limit"] is None


def test_a_time_limit_is_never_shown_as_having_none(tmp_path):
    done = invariants(tmp_path, "arm.net", ARM, "--timeout", "1e-9")
    assert (done.returncode, done.stdout.count("incomplete"), "none" in done.stdout) == (3, 2, False)


def test_bad_input_is_refused(tmp_path):
    done = invariants(tmp_path, "a.rl", MISSPELT)
    assert (done.returncode, done.stdout, "blub" in done.stderr) == (1, "", True)
    assert run("invariants", "missing.net", cwd=tmp_path).returncode == 2


@needs_shared
def test_a_real_robot_is_complete_and_short():
    done = run("invariants", "spot.rl", cwd=SHARED / "corpus/skillset/robots")
    assert (done.returncode, "covering 230 of 230 transitions" in done.stdout) == (0, True)
    assert len(done.stdout.splitlines()) < 120
