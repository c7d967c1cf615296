"""`@check` comments: how they are read, what they report, and what an editor does in them."""

import json

import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.symbolic.ctl import Ctl
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.wording import WORDING
from skillset_ls.text.spans import Span, apply_edits
from skillset_ls.worker.partial_report import partial_report
from tests.support.checking import analysed, checked, fixes_of, problems, steps_of
from tests.support.command import LEAKY, SOUND, check_json, run, write_files
from tests.support.cursor import cursor

GUARDED = """skillset r { resource lease { state { Auto Pilot } initial Auto transition all }
    event take { effect lease -> Pilot } event give { effect lease -> Auto }
    skill go { precondition p: lease == Auto invariant auto { guard lease == Auto } success ok {} } }
"""
LASSO = SOUND + "// @check AG (running(shine) => AF false)\n"


def verdicts(text):
    return [[each["holds"] for each in m.fields.get("properties", ())] for m in checked(text).models]


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("// @check AG bulb == On or bulb == Off", [True]),
        ("// @check AG bulb == Off or bulb == On", [False]),
        ("// @check always bulb == Off or bulb == On", [True]),
        ("// @check false => true => false", [False]),
        ("///@check(bulb == Off) // the reason", [True]),
        (
            "/** Prose.\r\n * @check reachable bulb == On\r\n * More prose.\r\n * @check false */",
            [True, False],
        ),
        ("/* @check never false\n *   or bulb == On */", [False]),
        ("/* @check\n   A[true\n   U bulb == On] */", [True]),
        ("// // @check false\n/* // @check false */ // see the @check below, or ask a@check.org", []),
    ],
)
def test_how_comments_are_read(comment, expected):
    assert not read_document(SOUND + comment).findings
    assert verdicts(SOUND + comment) == [expected]


@pytest.mark.parametrize("name", ["A", "E", "U", "AG", "running", "always", "reachable"])
def test_no_word_is_reserved(name):
    text = f"""skillset s {{ resource {name} {{ state {{ {name} }} initial {name} transition all }}
        skill {name} {{ success ok {{}} }} }}
        // @check {name} == {name}
        // @check always {name} == {name}
        // @check E[{name} == {name} U running({name})] and AG {name} == {name}"""
    assert verdicts(text) == [[True] * 3]


@pytest.mark.parametrize(
    ("comment", "code", "place", "fragment"),
    [
        ("// @check", "syntax-error", "@check", "needs a property"),
        ("// @check: true", "syntax-error", "@check:", "Did you mean '@check'?"),
        ("// @Check true", "syntax-error", "@Check", "Did you mean '@check'?"),
        ("// @ chek true", "syntax-error", "@ chek", "Did you mean '@check'?"),
        ("// safety: @check never bulb == On", "syntax-error", "@check", "after other words"),
        ("// @check true // @check false", "syntax-error", "/", "the end of the property"),
        ("// @check AG (bulb == On", "syntax-error", "On", "')'"),
        ("// @check bulb = On", "syntax-error", "=", "Write '=='"),
        ("// @check true && true", "syntax-error", "&&", "Write 'and'"),
        ("// @check allways true", "syntax-error", "allways", "Did you mean 'always'?"),
        ("// @check not F(bulb == On)", "syntax-error", "F", "'AF'"),
        ("// @check EF shine", "syntax-error", "shine", "running(skill)"),
        ("// @check AG never true", "syntax-error", "never", "only begin"),
        ("// @check A(true U true)", "syntax-error", "(", "Expected '['"),
        ("// @check never false\n//   or bulb == On", "syntax-error", "or", "ends with its line"),
        ("// @check " + "EX " * 101 + "true", "syntax-error", "EX", "100 levels"),
        ("// @check " + "(" * 50_000, "syntax-error", "(", "100 levels"),
        ("// @check blub == On", "unknown-name", "blub", "Did you mean 'bulb'?"),
        ("// @check bulb == Dim", "unknown-name", "Dim", "no state"),
        ("// @check running(bulb)", "unknown-name", "bulb", "no skill"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_an_error_and_the_rest_is_checked(comment, code, place, fragment):
    text = f"{SOUND}{comment}\n// @check true\n"
    (finding,) = problems(text)
    assert (finding.code, finding.span.of(text)) == (code, place) and fragment in finding.message
    assert verdicts(text) == [[None, True]]


@pytest.mark.parametrize(
    "nested", ["AG EF " * 50 + "false", "A[true U " * 100 + "false" + "]" * 100], ids="ab"
)
def test_the_deepest_formulas_are_checked(nested):
    assert verdicts(f"{SOUND}// @check {nested}") == [[False]]


@pytest.mark.parametrize(
    "typo", ["@check: true", "@check running(shien)", "@check bulb == off", "@check ag true"]
)
def test_spelling_fixes(typo):
    text = f"{SOUND}// {typo}"
    fix = fixes_of(text)[0]
    assert fix.preferred and None not in verdicts(apply_edits(text, fix.edits))[0]


def test_a_comment_belongs_to_its_skillset_or_the_next_or_the_last():
    text = (
        f"// @check true\n{SOUND}// @check lease == Pilot\ntype T\n{GUARDED}// @check lease == Auto\ntype V"
    )
    assert verdicts(text) == [[True], [False, True]]
    _, navigation, offset = cursor(text.replace("lease == Pilot", "|lease == Pilot"))
    assert navigation.definitions(offset)[0].start == text.index("lease {")
    assert "no skillset" in problems("type T // @check true")[0].message


def test_only_ctl_sees_the_instant_before_an_invariant_acts():
    text = GUARDED + "// @check never lease == Pilot and running(go)\n"
    (finding,) = problems(text + "// @check AG not (lease == Pilot and running(go))")
    assert steps_of(finding) == ["go.start", "event.take"]
    assert "'lease' is Pilot and go is running. Invariant 'auto' is about to stop go" in finding.message


def test_what_no_trace_can_show_and_dead_ends():
    (finding,) = problems(SOUND + "// @check reachable bulb == On and not running(shine)")
    assert not finding.trace and "no trace can show it" in finding.message
    text = "skillset s { skill k {} }\n// @check AG EX true\n// @check AF false"
    assert verdicts(text) == [[True, False]]
    assert "after k starts, nothing more can happen" in problems(text)[-1].message


def test_a_fix_that_breaks_a_property_is_not_offered():
    kept = LEAKY + "// @check reachable bulb == On and not running(shine)\n"
    release = fixes_of(LEAKY)[0].title
    for text in (kept, "// @allow property-violated\n" + kept):
        assert release not in [fix.title for fix in fixes_of(text)]
    assert fixes_of(LEAKY + "// @check false\n// @check true\n// @check (")[0].title == release


def test_a_limit_leaves_a_property_unknown_or_without_its_trace(monkeypatch):
    def give_up(*_):
        raise LimitReached("a limit")

    monkeypatch.setattr(Ctl, "counterexample", give_up)
    text = SOUND + "// @check AF true\n// @check AG false"
    limit, *_, violation = checked(text).findings
    assert "'@check' properties" in limit.message and "before it found a trace" in violation.message
    assert verdicts(text) == [[None, False]]


def test_an_error_in_a_property_does_not_explain_a_killed_check():
    first = next(analysed(SOUND + "// @check (").check(Budget()))
    assert "incomplete" in [
        finding.code for finding in partial_report(first, first, "a crash", WORDING).findings
    ]


def test_every_format_marks_the_loop(tmp_path):
    write_files(tmp_path, {"a.rl": LASSO})
    status, report = check_json("a.rl", cwd=tmp_path)
    assert status == 1 and '"loop_start": 1' in json.dumps(report)
    for format in ("sarif", "github", "text"):
        output = run("check", "a.rl", "--format", format, cwd=tmp_path).stdout
        assert output.count("On -> Off) [the loop starts here]") == 1
    assert "lamp: 2 states; 1 property is violated\n" in output


@pytest.mark.parametrize(
    ("typed", "some", "absent"),
    [
        ("// @c|", {"@check", "@allow"}, set()),
        ("// @check |", {"always", "AG", "bulb", "running"}, {"and", "On"}),
        ("// @check always |", {"reachable", "bulb"}, {"never"}),
        ("/* @check AG (\n * bulb == O| */", {"On", "Off"}, {"bulb"}),
        ("// @check EF running(|)", {"shine"}, {"bulb"}),
        ("// @check A[true |", {"U", "and"}, {"bulb"}),
        ("// @check true // why |", set(), {"and", "bulb"}),
    ],
)
def test_completion(typed, some, absent):
    _, navigation, offset = cursor(SOUND + typed)
    labels = {item.label for item in navigation.completions(offset).items}
    assert some <= labels and not absent & labels


@pytest.mark.parametrize("name", ["bulb", "On", "shine"])
def test_rename_reaches_into_properties(name):
    text, navigation, _ = cursor(f"|{SOUND}// @check never running(shine) and bulb != On")
    for offset in (text.index(name), text.rindex(name)):
        assert len(navigation.rename(offset, "U")) == text.count(name)


def test_colours_and_formatting():
    text, navigation, _ = cursor(f"|{SOUND}// @check  AG running(shine)\n")
    semantic_tokens = [
        (c.span.of(text), c.kind.name) for c in navigation.semantic_tokens(Span(len(SOUND), len(text)))
    ]
    expected = [("@check", "DIRECTIVE"), ("AG", "KEYWORD"), ("running", "KEYWORD"), ("shine", "TASK")]
    assert [colour for colour in semantic_tokens if colour[1] != "COMMENT"] == expected
    assert analysed(text).formatted().endswith("// @check  AG running(shine)\n")
