"""The symbolic check, against the token game on the exported net."""

from functools import cache

import pytest

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES
from tests.support.checking import AS_NET
from tests.support.exported import game_of, nets_of, size_of
from tests.support.random_skillsets import random_skillset

SEEDS = range(300)
VERDICTS = ["deadlock", "deadset", "unreachable_skills", "blockable_skills", "endless_skills", "dead_steps"]


@cache
def played(seed):
    (net,) = nets_of(random_skillset(seed))
    game = game_of(net)
    return game, {**game.fields(), **size_of(net)}


@cache
def checked(seed):
    *_, report = LANGUAGES["skillset"].analyse(random_skillset(seed), None, AS_NET).check(Budget())
    return report


@pytest.mark.parametrize("verdict", VERDICTS)
def test_the_seeds_cover_each_verdict_both_ways(verdict):
    found = sum(bool(played(seed)[1][verdict]) for seed in SEEDS)
    assert 5 <= found <= len(SEEDS) - 5


def test_the_verdicts_agree():
    for seed in SEEDS:
        (model,) = checked(seed).models
        assert model.complete, seed
        assert dict(model.fields) == {**played(seed)[1], "semantics": "net"}, seed


def test_a_flaw_is_never_passed_in_silence():
    for seed in SEEDS:
        fields = played(seed)[1]
        if any(fields[verdict] for verdict in VERDICTS if verdict != "dead_steps"):
            assert any(finding.severity.fails for finding in checked(seed).findings), seed


def troubles(game, code):
    """The markings in which the trace of such a finding may end."""
    if code == "deadlock":
        return game.deadlocks()
    if code == "dead-skillset":
        return game.without_skills()
    if code == "blocked-skill":
        return set().union(*(game.blocking(skill) for skill in game.skills if game.running(skill)))
    if code == "endless-skill":
        return set().union(*map(game.trapping, game.skills))
    return game.graph


def test_every_trace_replays_without_a_detour_and_ends_in_its_trouble():
    traced = set()
    for seed in SEEDS:
        game, _ = played(seed)
        for finding in checked(seed).findings:
            steps = [step.step for step in finding.trace]
            assert game.replay(steps) in troubles(game, finding.code), seed
            if steps:
                traced.add(finding.code)
                # The last step is the one to blame, so another cause may reach the same state sooner.
                assert game.distance(game.replay(steps[:-1])) == len(steps) - 1, seed
    assert traced >= {"deadlock", "dead-skillset", "blocked-skill", "endless-skill"}
