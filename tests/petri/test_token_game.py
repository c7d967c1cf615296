"""The export and the naive checker, against answers that neither had a part in."""

import json

import pytest

from tests.support.exported import game_of, nets_of, size_of
from tests.support.shared import EXAMPLES, SHARED, needs_shared


@needs_shared
def test_the_corpus_gets_its_expected_answers():
    corpus = SHARED / "corpus" / "skillset"
    entries = json.loads((corpus / "expected.json").read_text())
    expected = {path: entry["net"] for path, entry in entries.items() if "net" in entry}
    assert expected
    for path, models in expected.items():
        nets = nets_of((corpus / path).read_text())
        assert [{"name": n.name, **game_of(n).fields(), **size_of(n)} for n in nets] == models, path


def test_replay_and_distance():
    (net,) = nets_of((EXAMPLES / "quadruped.rl").read_text())
    game = game_of(net)
    taken_over = ["init_power.start", "init_power.success.is_on", "go_to.start", "event.operator_takes_over"]
    stuck = game.replay([*taken_over, "go_to.invariant.is_auto"])
    assert stuck in game.without_skills()
    assert game.distance(stuck) == game.distance(*game.without_skills()) == 5
    with pytest.raises(AssertionError, match="0 ways to fire"):
        game.replay([*taken_over, "event.operator_hands_back"])
