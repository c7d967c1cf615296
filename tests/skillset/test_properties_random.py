"""Random properties of random skillsets, against a naive checker on explicit graphs."""

from collections import Counter
from random import Random

import pytest

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.engine.symbolic import clusters, runs
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.registry import LANGUAGES
from tests.support.checking import steps_of
from tests.support.exported import game_of
from tests.support.naive_ctl import PLAIN, NaiveCtl, random_formula, written
from tests.support.random_skillsets import random_skillset
from tests.support.runtime_game import RuntimeGame

SEEDS = range(60)


def naive(model, semantics):
    if semantics == "runtime":
        game = RuntimeGame(model)
        return game, NaiveCtl(
            game.graph, game.initial, lambda s: {*s[0], *(("running", n) for n in s[1])}, set(game.graph)
        )
    net = translate(model)
    game = game_of(net)
    facts = {p: (v.name, value) for v in net.variables for p, value in zip(v.places, v.values, strict=True)}
    facts |= {f"i_{skill.name}": ("running", skill.name) for skill in model.skills}
    pending = {state for state, _, step in game.graph.edges(data="step") if ".invariant." in step}
    return game, NaiveCtl(
        game.graph, game.initial, lambda s: set(map(facts.get, s)), set(game.graph) - pending
    )


def formulas_for(random, model):
    def some(depth):
        return random_formula(random, model, depth)

    shaped = [("AG", some(2)), ("AF", some(0)), ("A", some(0), some(0)), ("AX", some(0))]
    shaped += [("AG", ("=>", some(0), ("AF", some(0)))), (random.choice(PLAIN), some(random.randrange(3)))]
    return {written(formula): formula for formula in [*shaped, *(some(3) for _ in range(5))]}


def is_condition(formula):
    return not any(letter in written(formula) for letter in "AE")


def assert_counterexample(formula, finding, game, ctl, *, shortest_lassos):
    steps, loop = steps_of(finding), finding.loop_start
    states = [game.replay(steps[:count]) for count in range(len(steps) + 1)]
    if loop is not None:
        assert loop < len(steps) and states[loop] == states[-1]
    operator, p = formula[:2]
    if operator in ("AG", "always", "never", "always reachable"):
        true = ctl.where(("EF", p) if operator == "always reachable" else p)
        bad = true if operator == "never" else ctl.states - true
        bad &= ctl.settled if operator in ("always", "never") else ctl.states
        assert states[ctl.distance(bad)] in bad
        if is_condition(p):
            assert (len(steps), loop) == (ctl.distance(bad), None)
    elif operator == "AF":
        avoiding = ctl.states - ctl.where(p)
        assert set(states) <= avoiding and (loop is not None or states[-1] in ctl.dead_ends)
        assert not shortest_lassos or len(steps) == ctl.shortest_lasso(avoiding)
    elif operator == "AX":
        assert states[1 if steps else 0] not in ctl.where(p) and (steps or ctl.initial in ctl.dead_ends)
    elif operator == "A" and is_condition(p) and is_condition(formula[2]):
        assert ctl.where(formula[2]).isdisjoint(states)
        assert loop is not None or states[-1] in ctl.dead_ends or states[-1] not in ctl.where(p)


def compared(seeds, semantics, *, shortest_lassos=True):
    seen = Counter()
    for seed in seeds:
        text = random_skillset(seed)
        if seed % 3 == 0:
            # Refused starts loop nearly everywhere, which would leave few dead ends and long loops.
            text = "".join(line for line in text.splitlines(True) if "precondition" not in line)
        model = read_document(text).skillsets[0].model
        formulas, (game, ctl) = formulas_for(Random(seed), model), naive(model, semantics)
        text += "".join(f"// @check {line}\n" for line in formulas)
        analysis = LANGUAGES["skillset"].analyse(text, None, Options(chosen={"semantics": semantics}))
        *_, report = analysis.check(Budget())
        expected = [{"formula": line, "holds": ctl.holds(formula)} for line, formula in formulas.items()]
        assert report.models[0].fields["properties"] == expected, seed
        found = {f.span.of(text)[7:]: f for f in report.findings if f.code == "property-violated"}
        assert list(found) == [each["formula"] for each in expected if not each["holds"]], seed
        for line, finding in found.items():
            print(seed, line)
            assert_counterexample(formulas[line], finding, game, ctl, shortest_lassos=shortest_lassos)
            seen["long loop"] += (
                finding.loop_start is not None and len(finding.trace) > finding.loop_start + 1
            )
            seen["stem"] += bool(finding.loop_start)
        seen.update(each["holds"] for each in expected)
    return seen


@pytest.mark.parametrize("semantics", ["net", "runtime"])
def test_verdicts_and_counterexamples_agree(semantics):
    seen = compared(SEEDS, semantics)
    assert min(seen[True], seen[False]) > 150 and min(seen["long loop"], seen["stem"]) > 5


def test_a_lasso_is_found_even_where_too_many_states_are_equally_near(monkeypatch):
    monkeypatch.setattr(runs, "_TRIED_AT_EACH_DEPTH", 0)
    assert compared(range(0, 60, 3), "net", shortest_lassos=False)["long loop"]


@pytest.mark.parametrize("semantics", ["net", "runtime"])
def test_they_agree_where_the_steps_fall_into_many_clusters(monkeypatch, semantics):
    monkeypatch.setattr(clusters, "_MOST_WRITTEN_BITS", 2)
    assert compared(range(60, 80), semantics)[False] > 40
