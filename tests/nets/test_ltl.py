"""`leads to`, `ltl` and `@fair` in nets."""

from collections import Counter
from random import Random

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.markings.race import Markings
from skillset_ls.engine.properties import set_outcome
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.writers import WRITERS
from tests.support.engines import use_engine
from tests.support.naive_ltl import has_fair_violation, is_fair_violation, linear_text, random_linear
from tests.support.nets import checked, net_of

# Its places are called like the operators.
PRINTER = "pl G (1)\ntr ask G -> F\ntr poll F -> F\ntr serve F -> EX\ntr rest EX -> G\n"


def verdicts(text):
    return [each["holds"] for each in checked(text).models[0].fields["properties"]]


def test_fairness_decides_whether_a_request_is_served():
    claims = "# @check F leads to EX\n# @check EX leads to G\n# @check ltl G F G\n# @check ltl (G U F)\n"
    assert verdicts(PRINTER + claims) == [False, True, False, True]
    assert verdicts(PRINTER + claims + "# @fair not F\n") == [True] * 4
    finding = checked(PRINTER + claims).findings[0]
    assert ([step.step for step in finding.trace], finding.loop_start) == (["ask", "poll"], 1)


@pytest.mark.parametrize("writer", ["net", "pnml"])
def test_an_export_keeps_the_fairness(writer):
    assert verdicts(WRITERS[writer](net_of(PRINTER + "# @fair EX\n# @check F leads to G\n"))) == [True]


@pytest.mark.parametrize(
    ("lines", "code", "verdict"),
    [
        ("# @fair F and G", "no-fair-run", True),
        ("# @fair nowhere", "unknown-name", None),
        ("tr poll [1,2]", "unsupported", None),
    ],
)
def test_a_property_that_shows_nothing_says_so(lines, code, verdict):
    text = f"{PRINTER}# @check F leads to EX\n{lines}\n"
    assert ([finding.code for finding in checked(text).findings], verdicts(text)) == ([code], [verdict])


def compare(seed, seen):
    random, places = Random(seed), "abcd"

    def atom():
        return "at least", random.choice(places), random.randint(1, 2)

    def atom_text(each):
        return f"{each[1]} >= {each[2]}"

    def is_true(each, marking):
        return marking[game.numbers[each[1]]] >= each[2]

    text = "".join(f"pl {place} ({tokens})\n" for place, tokens in zip(places, (2, 1, 0, 0), strict=True))
    for number in range(random.randint(4, 8)):
        size = random.choice([1, 1, 2])
        inputs, outputs = (" ".join(random.sample(places, size)) for _ in range(2))
        text += f"tr t{number} {inputs} -> {outputs}\n"
    formula, fairness = random_linear(random, atom, 3), [atom() for _ in range(random.randrange(3))]
    text += f"# @check ltl {linear_text(formula, atom_text)}\n"
    net = net_of(text + "".join(f"# @fair {atom_text(each)}\n" for each in fairness))
    game, successors = TokenGame.of(net), {}
    todo = [game.initial]
    for marking in todo:
        successors[marking] = [after for _, after in game.successors(marking)] or [marking]
        todo += set(successors[marking]).difference(todo)

    claim, is_violated = (
        net.properties[0].formula,
        has_fair_violation(successors, game.initial, is_true, formula, fairness),
    )
    outcome = Markings(game, Budget()).ask(lambda space: set_outcome(claim, space))
    assert outcome.holds != is_violated, text
    if is_violated:
        markings, loop = game.markings_along(outcome.trace), outcome.loop_start
        assert all(game.numbers[t] in game.enabled(m) for t, m in zip(outcome.trace, markings, strict=False))
        assert not game.enabled(markings[-1]) if loop is None else markings[loop] == markings[-1]
        assert is_fair_violation(markings, loop, is_true, formula, fairness), text
    seen[is_violated, outcome.is_vacuous] += 1


@pytest.mark.parametrize("engine", ["listed", "diagrams", "diagrams without rings", "counters"])
def test_random_properties_agree_with_the_textbook_tableau(monkeypatch, engine):
    use_engine(monkeypatch, engine)
    seen = Counter()
    for seed in range(80):
        compare(seed, seen)
    assert len(seen) == 3 and min(seen.values()) > 8, seen
