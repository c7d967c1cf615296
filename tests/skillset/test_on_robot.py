"""With no semantics chosen both are checked: the net decides, and the robot adds notes."""

from dataclasses import replace

import pytest

from skillset_ls.budget import Budget
from skillset_ls.cli.main import main
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.languages.skillset.wording import WORDING
from skillset_ls.text.spans import apply_edits
from tests.skillset.test_runtime import MISSED, NO_INTERRUPT
from tests.support.checking import AS_NET, AS_ON_ROBOT, analysed, checked, fixes_of, steps_of
from tests.support.command import check_json, write_files
from tests.support.random_skillsets import chained_skillset, random_skillset


def notes(text, options=None):
    return [finding for finding in checked(text, options=options).findings if finding.is_advisory]


def failing(report):
    return [finding for finding in report.findings if finding.severity.fails]


@pytest.mark.parametrize("generate", [random_skillset, chained_skillset])
def test_the_default_has_the_verdict_of_the_net_and_never_passes_over_that_of_the_robot(generate):
    only_on_robot = 0
    for seed in range(30):
        both, net, robot = (checked(generate(seed), options=o) for o in (None, AS_NET, AS_ON_ROBOT))
        assert failing(both) == failing(net), seed
        fields = dict(both.models[0].fields)
        on_robot = fields.pop("on_robot")
        assert {**fields, "semantics": "net"} == net.models[0].fields, seed
        assert {**on_robot, "semantics": "runtime"}.items() >= robot.models[0].fields.items(), seed
        if failing(robot) and not failing(net):
            only_on_robot += 1
            assert WORDING.reservation(both.models[0].fields).switch, seed
            assert any(finding.is_advisory and finding.trace for finding in both.findings), seed
    assert only_on_robot or generate is chained_skillset


def test_every_net_has_its_verdict_before_any_robot_is_checked():
    reports = list(analysed(NO_INTERRUPT + NO_INTERRUPT.replace("skillset r", "skillset s")).check(Budget()))
    first = next(report for report in reports if report.lacks_advice)
    assert [(model.complete, model.fields["on_robot"]) for model in first.models] == [(True, None)] * 2
    assert not reports[-1].lacks_advice


def test_a_lockup_is_merged_with_the_missing_interrupt_and_has_its_fix():
    (note,) = (finding for finding in checked(NO_INTERRUPT).findings if finding.code != "dead-transition")
    assert (note.code, note.severity) == ("missing-interrupt", Severity.INFORMATION)
    assert "go can never start again" in note.message
    assert steps_of(note) == ["go.start", "go.interrupt"]
    (fix,) = fixes_of(NO_INTERRUPT, "missing-interrupt")
    assert WORDING.reservation(checked(apply_edits(NO_INTERRUPT, fix.edits)).models[0].fields) is None


def test_a_missed_stop_and_a_property_that_only_the_robot_violates_are_notes():
    assert [(note.code, note.severity) for note in notes(MISSED)] == [
        ("property-violated", Severity.INFORMATION),
        ("missed-stop", Severity.INFORMATION),
    ]
    assert notes(apply_edits(MISSED, fixes_of(MISSED, "missed-stop")[0].edits)) == []


def test_no_configuration_makes_a_note_fail_but_it_can_turn_one_off():
    strict = Options({"missed-stop": Severity.ERROR, "property-violated": None})
    assert [(note.code, note.severity) for note in notes(MISSED, strict)] == [("missed-stop", "information")]
    assert failing(checked(MISSED, options=replace(AS_ON_ROBOT, severities=strict.severities)))


@pytest.mark.parametrize("code", ["missing-interrupt", "blocked-skill"])
def test_an_allowed_lockup_has_no_note_but_stays_in_the_verdict(code):
    text = NO_INTERRUPT.replace("start lock", f"/* @allow {code} */ start lock")
    assert notes(text) == []
    assert WORDING.reservation(checked(text).models[0].fields).fault == "can lock up on the robot"


def test_the_summary_names_the_semantics_and_the_exit_code_is_that_of_the_net(tmp_path, capsys):
    write_files(tmp_path, {"a.rl": NO_INTERRUPT})

    def summary(*flags):
        code = main(["check", "--no-fixes", *flags, str(tmp_path / "a.rl")])
        return code, capsys.readouterr().out.partition(": r: ")[2].splitlines()

    assert summary() == (
        0,
        [
            "4 states; passes as a net, but can lock up on the robot (go can be blocked for good)",
            "Found 1 note and 1 hint in 1 file. Faults remain in 1 model, with no error or warning.",
            "Check this project as the robot runs it: use '--semantics runtime', "
            'or set semantics = "runtime" in skillset-ls.toml.',
        ],
    )
    assert summary("--semantics", "net")[1][0].endswith("run again and stop; net semantics")
    (model,) = check_json("a.rl", cwd=tmp_path)[1]["a.rl"]["models"]
    assert (model["blockable_skills"], model["on_robot"]["blockable_skills"]) == ([], ["go"])
