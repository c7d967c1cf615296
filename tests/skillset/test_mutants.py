"""Drops each releasing effect in turn from sound skillsets: the finding must land there, and be mended."""

import re

import pytest

from skillset_ls.budget import Budget
from skillset_ls.languages.skillset.actions import skill_actions
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.text.spans import apply_edits
from tests.support.checking import analysed, problems, steps_of
from tests.support.exported import game_of, nets_of
from tests.support.shared import EXAMPLES, SHARED, needs_shared

ROBOTS = SHARED / "corpus" / "skillset" / "robots"
OWN = [
    EXAMPLES / f"{name}.rl" for name in ("quadruped_mended", "warehouse_cart", "sorting_arm", "survey_boat")
]
PUBLIC = [ROBOTS / "spot.rl", ROBOTS / "turtlebot.rl", SHARED / "bench" / "plant_12.rl"]


def mutants(text):
    """Each clause with an effect on what its skill's start sets, and the text without that effect."""
    (skillset,) = read_document(text).skillsets
    for skill in skillset.model.skills:
        for rule in skill_actions(skill):
            for effect in rule.effects if rule.stops_skill else ():
                if effect.resource in dict(skill.start):
                    start, end, _ = skillset.locations.effect(rule.clause, effect.resource)
                    yield rule.clause, re.sub(r"\beffect\s+\Z", "", text[:start]) + text[end:]


def assert_replays(trace, text):
    (net,) = nets_of(text)
    assert game_of(net).replay(trace)


@pytest.mark.parametrize(
    "path", [*OWN, *(pytest.param(path, marks=needs_shared) for path in PUBLIC)], ids=lambda path: path.stem
)
def test_a_dropped_release_is_found_on_its_clause_and_mended(path):
    sound = path.read_text()
    assert not problems(sound)
    blocking = 0
    for clause, text in mutants(sound):
        analysis = analysed(text)
        *_, report = analysis.check(Budget())
        assert report.models[0].complete, clause
        if not report.models[0].fields["blockable_skills"]:
            continue
        blocking += 1
        (finding,) = [f for f in report.findings if f.severity.fails and f.code != "property-violated"]
        assert finding.span == analysis.document.skillsets[0].locations.clause(clause), clause
        assert_replays(steps_of(finding), text)
        (fix,) = analysis.fixes(finding, Budget(), only_preferred=True)
        assert not problems(apply_edits(text, fix.edits)), clause
    assert blocking >= 4
