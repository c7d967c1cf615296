"""`leads to`, `ltl` and `@fair` in skillsets."""

import json
from collections import Counter
from functools import cache
from random import Random

import pytest

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.registry import LANGUAGES
from tests.skillset.test_properties_random import naive
from tests.support.checking import steps_of
from tests.support.naive_ctl import random_formula, written
from tests.support.naive_ltl import has_fair_violation, is_fair_violation, linear_text, random_linear
from tests.support.random_skillsets import random_skillset
from tests.support.shared import SHARED, needs_shared

ARM = """\
skillset arm {
  resource hand { state { Free Busy } initial Free transition all }
  resource power { state { On Off } initial On transition all }
  event cut { guard power == On effect power -> Off }
  event restore { guard power == Off effect power -> On }
  skill grasp {
    precondition is_free : hand == Free
    start hand -> Busy
    interrupt { effect hand -> Free }
    success held { effect hand -> Free }
  }
}
"""


def checked(text, semantics="net"):
    analysis = LANGUAGES["skillset"].analyse(text, None, Options(chosen={"semantics": semantics}))
    *_, report = analysis.check(Budget())
    return report


def verdicts(report):
    return [each["holds"] for each in report.models[0].fields["properties"]]


def problems(report):
    return [finding for finding in report.findings if finding.severity.fails]


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        ("// @check hand == Busy leads to hand == Free", [True]),
        ("// @check ltl G (hand == Busy => F hand == Free)", [False]),
        ("// @check ltl G (hand == Busy => F hand == Free)\n// @fair not running(grasp)", [True]),
        ("// @fair not running(grasp)\n// @check AG (hand == Busy => AF hand == Free)", [False]),
        ("/* @check power == Off\n   leads to power == On */", [False]),
        ("/* @check power == On\n   leads to trouble otherwise */", [True]),
        ("// @check ltl (hand == Free U running(grasp))\n// @fair hand == Busy", [True]),
        ("// @check ltl X power == On", [False]),
    ],
)
def test_verdicts(comments, expected):
    assert verdicts(checked(ARM + comments)) == expected


def test_a_violation_is_a_fair_lasso_in_the_users_words():
    (finding,) = problems(checked(ARM + "// @check power == Off leads to power == On"))
    assert "'power == On' never follows 'power == Off' if this repeats for ever: " in finding.message
    assert steps_of(finding)[0] == "event.cut"
    assert {"grasp"} == {step.split(".")[0] for step in steps_of(finding)[finding.loop_start :]}


def test_a_run_may_stop_in_a_dead_end():
    text = """skillset fuse {
      resource wire { state { Whole Blown } initial Whole transition all }
      event surge { guard wire == Whole effect wire -> Blown }
    } // @check wire == Blown leads to wire == Whole"""
    (finding,) = (each for each in problems(checked(text)) if each.code == "property-violated")
    assert (steps_of(finding), finding.loop_start) == (["event.surge"], None)
    assert "nothing more can happen, and 'wire == Whole' never follows" in finding.message


def test_a_property_of_no_run_holds_with_a_warning():
    report = checked(ARM + "// @fair hand == Busy and not running(grasp)\n// @check ltl G false")
    assert (verdicts(report), [finding.code for finding in problems(report)]) == ([True], ["no-fair-run"])


@pytest.mark.parametrize(
    ("comment", "message"),
    [
        ("@check ltl AG power == On", "'AG' is CTL"),
        ("@check power == On leads to EF power == Off", "'EF' is CTL"),
        ("@check (power == On U power == Off)", "CTL has no 'U' by itself"),
        ("@check G power == On", "or begin the property with 'ltl'"),
        ("@check ltl power == On U power == Off", "needs parentheses of its own"),
        ("@check always power == On leads to power == Off", "a whole property by itself"),
        ("@fair EF power == On", "takes a plain condition"),
        ("@fair", "takes a plain condition"),
        ("@Fair power == On", "Did you mean '@fair'?"),
        ("@fair powr == On", "'powr'"),
    ],
)
def test_a_mistake_is_named_and_costs_the_verdicts_that_rest_on_it(comment, message):
    report = checked(f"{ARM}// {comment}\n// @check ltl G true\n// @check AG true")
    (finding,) = problems(report)
    assert message in finding.message
    assert verdicts(report)[-2:] == [True if comment.startswith("@check") else None, True]


def test_the_new_words_are_still_names():
    text = ARM.replace("power", "ltl").replace("hand", "G").replace("Busy", "to").replace("grasp", "leads")
    text += "// @check ltl == On and G != to\n// @check ltl G (G == to => running(leads))"
    assert verdicts(checked(text)) == [True, True]


@needs_shared
def test_the_answers_of_nusmv():
    folder = SHARED / "corpus" / "ltl"
    answers = json.loads((folder / "expected.json").read_text())
    # Its answers are listed out of order: nothing sets r2 back to A, so the second property plainly holds.
    answers["model_16.rl"].insert(1, answers["model_16.rl"].pop())
    for name, expected in answers.items():
        assert verdicts(checked((folder / name).read_text())) == expected, name


def compare(seed, semantics, seen):
    random, text = Random(seed), random_skillset(seed)
    if seed % 2:
        # Refused starts loop nearly everywhere, which would leave few long loops.
        text = "".join(line for line in text.splitlines(True) if "precondition" not in line)
    model = read_document(text).skillsets[0].model
    game, ctl = naive(model, semantics)
    if len(ctl.states) > 60:
        return
    where = cache(ctl.where)
    successors = {state: set(ctl.graph[state]) or {state} for state in ctl.states}

    def atom():
        return random_formula(random, model, 0)

    def is_true(condition, state):
        return state in where(condition)

    fairness = [atom() for _ in range(random.choice([0, 1, 2, 3]))]
    claims = {
        f"ltl {linear_text(f, written)}": (f, fairness)
        for f in (random_linear(random, atom, 3) for _ in range(4))
    }
    p, q, ending = atom(), atom(), [("not", ("running", skill.name)) for skill in model.skills]
    claims[f"{written(p)} leads to {written(q)}"] = ("G", ("=>", p, ("F", q))), fairness + ending
    text += "".join(f"// @fair {written(each)}\n" for each in fairness)
    text += "".join(f"// @check {line}\n" for line in claims)
    report = checked(text, semantics)
    found = {(f.span.of(text)[7:], f.code): f for f in report.findings}
    for (line, (formula, fair)), holds in zip(claims.items(), verdicts(report), strict=True):
        assert holds != has_fair_violation(successors, ctl.initial, is_true, formula, fair), (seed, line)
        if holds:
            has_run = has_fair_violation(successors, ctl.initial, is_true, ("and", p, ("not", p)), fair)
            assert ((line, "no-fair-run") in found) != has_run, (seed, line)
            seen["holds" if has_run else "vacuous"] += 1
            continue
        finding = found[line, "property-violated"]
        steps, loop = steps_of(finding), finding.loop_start
        states = [game.replay(steps[:count]) for count in range(len(steps) + 1)]
        assert states[-1] in ctl.dead_ends if loop is None else states[loop] == states[-1], (seed, line)
        assert is_fair_violation(states, loop, is_true, formula, fair), (seed, line)
        seen["dead end" if loop is None else "long loop" if len(steps) > loop + 1 else "short loop"] += 1


@pytest.mark.parametrize("semantics", ["net", "runtime"])
def test_random_properties_agree_with_the_textbook_tableau(semantics):
    seen = Counter()
    for seed in range(50):
        compare(seed, semantics, seen)
    assert min(seen[each] for each in ("holds", "vacuous", "short loop", "long loop")) > 15, seen
