"""Where nets end: plans, workflow nets, declared ends, and each distinct dead end."""

import pytest

from skillset_ls.api import load
from skillset_ls.budget import Budget
from skillset_ls.configuration import ConfigurationError, options_for
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.spans import apply_edits
from tests.support.command import run, write_files
from tests.support.nets import analysed, arc, checked, label, net_of, place, pnml, told, transition
from tests.support.shared import SHARED, needs_shared

JARP = "<!--generator: JARP 1.2-->"
FORK = "pl a (1)\ntr left a -> x\ntr right a -> y\n"


def drawn(*steps, head=JARP):
    """Each step is `inputs > outputs`, with commas. `s` has the token, and `~2` is only part of an id."""
    sides = [[side.split(",") for side in step.split(" > ")] for step in steps]
    names = dict.fromkeys(name for step in sides for side in step for name in side)
    parts = [place(name, int(name == "s"), label("name", name.partition("~")[0])) for name in names]
    for number, (inputs, outputs) in enumerate(sides):
        parts += [transition(t := f"t{number}"), *(arc(p, t) for p in inputs), *(arc(t, p) for p in outputs)]
    return pnml(head, *parts)


def stops(report):
    """For each deadlock, the last step of its trace."""
    return [finding.trace[-1].step for finding in report.findings if finding.code == "deadlock"]


def check_file(path):
    analysis = LANGUAGES["tina" if path.suffix == ".net" else "pnml"].analyse(
        path.read_bytes().decode(), None, options_for(path)
    )
    return analysis, analysis.final_report(Budget())


@pytest.mark.parametrize(
    ("steps", "hanging"),
    [
        (["s > goal", "s > fail"], []),
        (["s > the goal"], []),
        (["s > goal", "s > lost"], ["t1"]),
        (["s > goal,busy"], []),
        (["s > goal", "goal > beyond"], []),
        (["s > goal", "goal > beyond", "s > a", "a > beyond"], ["t3"]),
        (["s > goal~1", "s > goal~2"], ["t0", "t1"]),
        (["s > goal~1,goal~2"], []),
        (["s > a,b", "a > goal(2)", "b > goal(2)"], []),
        (["s > goal(2)"], ["t0"]),
        (["s > a,b", "a > goal", "b > goal"], []),
        (["s > Goal"], ["t0"]),
        (["s > End"], ["t0"]),
        (["s > goal_reached"], ["t0"]),
    ],
)
def test_a_plan_ends_as_its_executor_ends_it(steps, hanging):
    report = checked(drawn(*steps))
    assert stops(report) == hanging
    assert report.models[0].fields["deadlock"] is bool(hanging)


def test_a_plan_counts_the_states_beyond_its_goal():
    fields = checked(drawn("s > goal", "goal > a", "a > b")).models[0].fields
    assert (fields["states"], fields["quasi_live"], fields["ends_in"]) == ("4", True, ["goal"])


def test_the_summary_of_a_plan_does_not_deny_a_declared_end():
    model = checked(drawn("s > done", head=f"{JARP}<!-- @final done -->")).models[0]
    assert model.fields["deadlock"] is False
    assert WORDING.readings(model.fields) == ["a plan with no 'goal' or 'fail' place"]


def test_a_plan_can_loop_for_ever_only_before_its_goal():
    assert not checked(drawn("s > goal", "goal > a", "a > a", "s > fail")).findings
    assert [f.code for f in checked(drawn("s > goal", "s > a", "a > a")).findings] == ["livelock"]


def test_a_hanging_plan_is_told_why():
    assert "in lower case" in checked(drawn("s > Goal")).findings[0].message
    both = "exactly a token in 'goal' (goal~1) and a token in 'goal' (goal~2) at once"
    assert both in checked(drawn("s > goal~1", "s > goal~2")).findings[0].message


def test_only_a_plan_ends_in_a_place_named_fail():
    text = drawn("s > go.exec", "go.exec > fail", "go.exec > goal", head="")
    assert stops(checked(text)) == ["t1", "t2"]
    assert stops(checked(text.replace('"t0">', f'"t0">{label("name", "go.start [ready]")}', 1))) == []


@pytest.mark.parametrize(
    ("text", "deadlock"),
    [
        ("pl i (1) tr t i -> m tr u m -> o", False),
        ("pl i (1) tr t [1,2] i -> o", False),
        ("pl i (2) tr t i -> o", True),
        ("pl i (1) tr t i -> o*2", True),
        ("pl i (1) tr t i -> a b tr u a -> o tr v b*2 -> o", True),
        ("pl i (1) tr t i -> o tr u i -> p", True),
        ("pl i (1) tr t i -> m tr u m -> i tr v m -> o", True),
        ("pl i (1) tr t i -> m tr u m -> o\n# @final m", True),
        ("net {Line-PT-01} pl i (1) tr t i -> o", True),
    ],
)
def test_a_workflow_net_ends_with_one_token_in_its_sink(text, deadlock):
    assert checked(text).models[0].fields["deadlock"] is deadlock


def test_the_summary_says_where_a_net_was_taken_to_end(tmp_path):
    write_files(tmp_path, {"a.net": "pl i (1) tr t i -> o", "b.pnml": drawn("s > goal", "s > fail")})
    done = run("check", ".", cwd=tmp_path)
    assert done.returncode == 0
    assert "a workflow net that ends in 'o'" in done.stdout
    assert "a plan that ends in 'goal' or 'fail'" in done.stdout


@pytest.mark.parametrize("extra", ["", "tr late [1,1] a -> x\n", "tr grow a -> a z\ntr shrink z ->\n"])
def test_allowing_one_dead_end_leaves_the_other(extra):
    assert stops(checked(FORK + extra)) == ["left", "right"]
    assert stops(checked(FORK.replace("tr left", "# @allow deadlock\ntr left") + extra)) == ["right"]


def test_dead_ends_with_one_last_step_can_be_allowed_apart():
    text = "pl a (1)\ntr left a -> x m\ntr right a -> y m\ntr last m -> z\n"
    analysis, findings = analysed(text), checked(text).findings
    assert len(findings) == 2
    for allowed, other in findings, findings[::-1]:
        (left,) = checked(apply_edits(text, analysis.allowing(allowed).edits)).findings
        assert left.message == other.message


@pytest.mark.parametrize(
    ("count", "allowed", "shown", "more"),
    [(6, 0, 5, True), (7, 6, 1, False), (7, 7, 0, False), (21, 21, 1, True)],
)
def test_allowed_dead_ends_never_hide_the_rest(count, allowed, shown, more):
    lines = (f"tr t{n} a -> p{n} {'# @allow deadlock' * (n < allowed)}" for n in range(count))
    findings = checked("\n".join(["pl a (1)", *lines])).findings
    assert len(findings) == shown
    assert any("more dead ends" in finding.message for finding in findings) is more


def test_final_is_exact_and_end_is_not():
    text = "pl a (1)\ntr t a -> x y\ntr u a -> x\n"
    assert stops(checked(text + "# @final x")) == ["t"]
    assert stops(checked(text + "# @end x")) == []
    assert stops(checked(text + "# @end x y*0")) == ["t"]


def test_a_pnml_comment_declares_an_end_by_name_or_id():
    steps = "s > load.exec", "s > two words", "s > x~1", "s > x~2"
    comment = "<!--\n  @final load.exec\n  @final {two words}\n  @final x~2\n-->"
    assert stops(checked(drawn(*steps, head=comment))) == ["t2"]
    (error,) = analysed(drawn(*steps, head="<!-- @final x -->")).findings
    assert (error.code, "Give the id" in error.message) == ("unknown-name", True)


@pytest.mark.parametrize(
    ("text", "word", "advice"),
    [
        (FORK + "# @finl x", "@finl", "Did you mean '@final'?"),
        (FORK + "# @final: x", "@final:", "Did you mean '@final'?"),
        (FORK + "# @zzz", "@zzz", "A net knows '@allow'"),
        (FORK + "# @end", "@end", "needs a place"),
        (drawn("s > a", head="<!-- @Final a -->"), "@Final", "Did you mean '@final'?"),
        (drawn("s > a", head="<!-- @page a -->"), "@page", "only a .net file"),
    ],
)
def test_a_directive_that_is_not_understood_gets_a_warning(text, word, advice):
    findings = analysed(text).findings
    assert told(findings, text) == [("bad-directive", word)] and advice in findings[0].message
    assert checked(text).models[0].complete


def test_prose_is_no_directive():
    assert net_of(FORK + "# @author Ada\n# ask ada@example.org\n# no @final here").final_markings == ()


CONFIGURATIONS = [
    None,
    "",
    "# [final]\r\n[severity]\r\nlivelock = 'off'",
    "[final] # mine\n'other.net' = ['z']\n[severity]\n",
    "[end]\n'sub/a.pnml' = []\n[final]\n'sub/a.pnml' = [\n]\n",
]


@pytest.mark.parametrize("configuration", CONFIGURATIONS)
@pytest.mark.parametrize("way", [0, 1])
def test_each_fix_declares_just_its_dead_end(tmp_path, configuration, way):
    text = drawn("s > goal", "s > a--b~1,{x} y", "s > x~1", "s > x~2").replace("a--b~1", "p9")
    write_files(tmp_path, {"sub/a.pnml": text, ".git/HEAD": ""})
    if configuration is not None:
        write_files(tmp_path, {"skillset-ls.toml": configuration})
    path = tmp_path / "sub/a.pnml"
    for remaining in ["t1", "t2", "t3"], ["t2", "t3"], ["t3"]:
        analysis, report = check_file(path)
        assert stops(report) == remaining
        fix = list(analysis.fixes(report.findings[0], Budget()))[way]
        file = fix.edits[0].span.file
        assert not fix.preferred and (file and file.path) == (None if way else tmp_path / "skillset-ls.toml")
        (file.path if file else path).write_bytes(apply_edits((file or analysis).text, fix.edits).encode())
    assert check_file(path)[1].findings == ()


def test_the_fix_keeps_the_sink_of_a_workflow_net():
    text = "pl i (1)\ntr t i -> o\ntr u i -> o*2"
    analysis = analysed(text)
    (fix,) = analysis.fixes(checked(text).findings[0], Budget())
    assert apply_edits(text, fix.edits) == f"{text}\n# @final o\n# @final o*2\n"


def test_a_circular_wait_is_not_offered_as_an_end():
    text = "pl a (1) tr t a -> b tr u b*2 -> a"
    assert list(analysed(text).fixes(checked(text).findings[0], Budget())) == []


def test_a_pattern_covers_the_nets_that_have_its_places(tmp_path):
    configuration = "[end]\n'plans/*' = ['x', 'other']\n[final]\n'plans/a.net' = ['gone']"
    write_files(tmp_path, {"plans/a.net": FORK, "b.net": FORK, "skillset-ls.toml": configuration})
    report = check_file(tmp_path / "plans/a.net")[1]
    assert stops(report) == ["right"]
    (warning,) = (finding for finding in report.findings if finding.code == "bad-directive")
    assert warning.message.startswith("'gone' under [final] in skillset-ls.toml has no effect.")
    assert stops(check_file(tmp_path / "b.net")[1]) == ["left", "right"]


@pytest.mark.parametrize("text", ["final = ['x']", "[final]\na.net = ['x']", "[end]\n'a.net' = 'x'"])
def test_a_malformed_table_shows_its_form(tmp_path, text):
    write_files(tmp_path, {"skillset-ls.toml": text})
    with pytest.raises(ConfigurationError, match="then lines such as"):
        options_for(tmp_path / "a.net")


@needs_shared
@pytest.mark.parametrize(
    ("number", "states", "codes"),
    [
        (1, 5, []),
        (2, 6, ["deadlock"]),
        (3, 4, []),
        (6, 2, []),
        (7, 4, []),
        (8, 3, []),
        (9, 2, []),
        (10, 2, []),
        (11, 2, []),
        (16, 2, ["dead-transition"]),
    ],
)
def test_files_from_the_field(number, states, codes):
    (path,) = (SHARED / "corpus/field").glob(f"{number:02}-*")
    language, source = load(path)
    report = language.analyse(source.text).final_report(Budget())
    assert (report.models[0].fields["states"], [f.code for f in report.findings]) == (str(states), codes)
