"""The runtime semantics, against a plain simulation of the manager and against public answers."""

import json

import networkx as nx
import pytest

from skillset_ls import fix_text
from skillset_ls.budget import Budget
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.spans import apply_edits
from tests.support.checking import AS_ON_ROBOT, steps_of
from tests.support.command import check_json, write_files
from tests.support.marked import assert_marked
from tests.support.random_skillsets import chained_skillset, random_skillset
from tests.support.runtime_game import RuntimeGame
from tests.support.shared import SHARED, needs_shared

CORPUS = SHARED / "corpus" / "skillset"
NO_INTERRUPT = """skillset r { resource lock { state { Free Busy } initial Free transition all }
    skill beep { success ok {} }
    skill go { precondition free: lock == Free
        start lock -> Busy
        //<^^ warning: blocked-skill it has no interrupt block
        success ok { effect lock -> Free } } }"""

MISSED = """skillset r { // @check never running(roll) and brake == On
    resource link { state { Up Down } initial Up transition all }
    resource brake { state { Off On } initial Off transition all }
    event lost { effect link -> Down }
    event found { effect { link -> Up brake -> Off } }
    skill roll { precondition free: brake == Off success ok {}
        invariant free { guard brake == Off } }
        //        ^^^^ warning: missed-stop The generated loop only tests again

    // Brakes when the link is lost.
    skill follow { precondition up: link == Up success ok {}
        invariant up { guard link == Up effect brake -> On } }
    skill stream { precondition up: link == Up success ok {} invariant up { guard link == Up } }
}"""


def on_robot(text):
    analysis = LANGUAGES["skillset"].analyse(text, None, AS_ON_ROBOT)
    *_, report = analysis.check(Budget())
    return analysis, report


def problems(text):
    return [finding for finding in on_robot(text)[1].findings if finding.severity.fails]


@pytest.mark.parametrize(
    ("generate", "count", "codes"),
    [(random_skillset, 150, {"blocked-skill"}), (chained_skillset, 90, {"missed-stop", "assumption"})],
)
def test_random_skillsets_agree_with_the_simulation(generate, count, codes):
    seen = set()
    for seed in range(count):
        text = generate(seed)
        game = RuntimeGame(read_document(text).skillsets[0].model)
        expected, (_, report) = game.fields(), on_robot(text)
        assert {name: report.models[0].fields[name] for name in expected} == expected, seed
        is_faulty = any(value for name, value in expected.items() if name != "states")
        assert not is_faulty or any(finding.severity.fails for finding in report.findings), seed
        for finding in report.findings:
            steps = steps_of(finding)
            end = game.replay(steps)
            seen.add(finding.code)
            if steps:
                before = game.replay(steps[:-1])
                assert nx.shortest_path_length(game.graph, game.initial, before) == len(steps) - 1, seed
            if finding.code == "deadlock":
                assert end in game.deadlocks(), seed
            if finding.code == "blocked-skill":
                blocked = expected["blockable_skills"]
                assert any(end in game.cut_off_from(lambda s, n=name: n in s[1]) for name in blocked), seed
            if finding.code == "missed-stop":
                assert finding.subject in game.broken(end), seed
        noted = {f.subject.removeprefix("winding down:") for f in report.findings if f.code == "assumption"}
        assert noted == game.changed_by_winding_down(), seed
    assert codes <= seen


def test_a_missing_interrupt_block_is_the_cause_and_is_added():
    (finding,) = assert_marked(NO_INTERRUPT, problems)
    assert steps_of(finding) == ["go.start", "go.interrupt"]
    analysis, report = on_robot(NO_INTERRUPT)
    assert "missing-interrupt" not in {other.code for other in report.findings}
    (fix,) = analysis.fixes(finding, Budget())
    assert (fix.title, fix.preferred) == ("Add an interrupt block with 'lock -> Free' to go", True)
    assert not problems(apply_edits(NO_INTERRUPT, fix.edits))


def test_one_refused_move_loses_the_release_beside_it():
    source = """skillset r { resource lock { state { Free Busy } initial Free transition all }
        resource door { state { Shut Open } initial Shut transition { Shut -> Open } }
        event open { effect door -> Open } skill beep { success ok {} }
        skill go { precondition free: lock == Free start lock -> Busy interrupt { effect lock -> Free }
            success ok { effect { lock -> Free door -> Shut } } } }"""
    (finding,) = problems(source)
    assert (finding.code, finding.span.of(source)) == ("blocked-skill", "door -> Shut")


def test_the_flag_lies_over_the_configuration(tmp_path):
    write_files(tmp_path, {"a.rl": NO_INTERRUPT})
    assert check_json("a.rl", cwd=tmp_path)[0] == 0
    write_files(tmp_path, {"skillset-ls.toml": 'semantics = "runtime"'})
    assert check_json("a.rl", cwd=tmp_path)[0] == 1
    assert check_json("a.rl", "--semantics", "net", cwd=tmp_path)[0] == 0


@needs_shared
def test_the_corpus():
    for name, expected in json.loads((CORPUS / "expected.json").read_text()).items():
        if "runtime" in expected:
            models = [{"name": m.name, **m.fields} for m in on_robot((CORPUS / name).read_text())[1].models]
            assert [{key: m[key] for key in expected["runtime"][0]} for m in models] == expected["runtime"], (
                name
            )


@needs_shared
def test_spot_is_mended():
    result = fix_text((CORPUS / "robots" / "spot.rl").read_text(), semantics="runtime")
    assert len(result.applied) == 4
    assert on_robot(result.text)[1].models[0].fields["blockable_skills"] == []


def test_a_skill_that_comes_to_be_stopped_as_it_starts_is_blocked():
    _, report = on_robot("""skillset r { resource fuse { state { Whole Blown } initial Whole transition all }
        event blow { effect fuse -> Blown }
        skill beep { success ok {} }
        skill go { invariant whole { guard fuse == Whole } success ok {} } }""")
    assert report.models[0].fields["blockable_skills"] == ["go"]


def test_a_last_stop_without_an_effect_ends_the_loop_and_each_fix_mends_that():
    (finding,) = assert_marked(MISSED, lambda text: [f for f in problems(text) if f.code == "missed-stop"])
    assert sorted(steps_of(finding)) == ["event.lost", "follow.start", "roll.start", "stream.start"]
    analysis, report = on_robot(MISSED)
    assert report.models[0].fields["properties"][0]["holds"] is False
    moved, added = (apply_edits(MISSED, fix.edits) for fix in analysis.fixes(finding, Budget()))
    assert moved.index("// Brakes") < moved.index("skill follow") < moved.index("skill roll")
    assert "guard link == Up effect link -> Down" in added
    assert problems(moved) == problems(added) == []


def test_a_pass_goes_on_to_later_skills_before_it_starts_over():
    # Starting over at once would stop `first`, which mends `b` before `last` sees it broken.
    _, report = on_robot("""skillset r { resource a { state { Ok Bad } initial Ok transition all }
        resource b { state { Ok Bad } initial Ok transition all }
        event lose { effect a -> Bad } event mend { effect { a -> Ok b -> Ok } }
        skill first { precondition ok: b == Ok invariant ok { guard b == Ok effect b -> Ok } success ok {} }
        skill middle { precondition ok: a == Ok invariant ok { guard a == Ok effect b -> Bad } success ok {} }
        skill last { precondition ok: b == Ok invariant ok { guard b == Ok } success ok {} } }""")
    assert report.models[0].fields["missed_stops"] == ["first"]


@pytest.mark.parametrize(("flag", "codes"), [("true", ["assumption"]), ("false", [])])
def test_a_start_that_stops_a_skill_which_winds_down_gets_a_note(flag, codes):
    _, report = on_robot(f"""skillset r {{ resource arm {{ state {{ In Out }} initial In transition all }}
        skill roll {{ precondition stowed: arm == In invariant stowed {{ guard arm == In }}
            interrupt {{ interrupting {flag} }} }}
        skill reach {{ start arm -> Out interrupt {{ effect arm -> In }} }} }}""")
    assert [finding.code for finding in report.findings] == codes
