"""Edits that leave the model as it is keep the verdict."""

import random
import re

import pytest

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES
from tests.server.held import HOLD
from tests.support.command import DRAINING, LEAKY
from tests.support.lsp import example, failing

on_shared_editor = pytest.mark.asyncio(loop_scope="session")
analyse = LANGUAGES["skillset"].analyse


def relaid(text, seed):
    rng = random.Random(seed)
    gaps = [" ", "\n", "\r\n\t", " /* 🤖 */ ", " // note\n"]
    return re.sub(r"\s+", lambda _: rng.choice(gaps), re.sub(r"//.*", "", text))


@pytest.mark.parametrize("text", [example("quadruped.rl"), DRAINING, LEAKY + DRAINING], ids="abc")
def test_relocated_findings_are_those_of_a_fresh_check(text):
    old = analyse(text)
    *_, report = old.check(Budget())
    assert report.findings
    for seed in range(5):
        new = analyse(relaid(text, seed), old)
        moves = new.insight.relocation_from(old.insight)
        *_, fresh = new.check(Budget())
        assert tuple(finding.with_spans(moves.span) for finding in report.findings) == fresh.findings


@pytest.mark.parametrize(
    ("before", "after", "is_same"),
    [
        ("\n// a\n", "\n/* b */", True),
        ("\n// @allow blocked-skill: one\n", "\n\n// @allow blocked-skill: two\n", True),
        ("\n", "\n// @allow blocked-skill\n", False),
        ("\n// @allow blocked-skill\n", "\n// @allow deadlock\n", False),
        ("\n// @allow blocked-skill\n", " // @allow blocked-skill\n", False),
        ("\n// @check a\n", "\n// @check b\n", False),
        ("\n", "\n? ", False),
    ],
)
def test_comments_that_mean_something_count(before, after, is_same):
    old, new = (analyse(DRAINING.replace("\n  skill drive", f"{gap}skill drive")) for gap in (before, after))
    assert (new.insight.relocation_from(old.insight) is not None) == is_same


@on_shared_editor
async def test_reformatting_keeps_the_verdict_and_the_next_save_checks_nothing(editor):
    buffer = editor.open(example("quadruped.rl"))
    await buffer.checked()
    lenses, hover = await buffer.lenses(), await buffer.full_hover("|go_to {")
    buffer.rewrite(relaid(buffer.text, 0))
    kept = await buffer.shown()
    assert failing(kept)
    assert (await buffer.lenses(), await buffer.hover("|go_to")) == (lenses, hover)
    buffer.save()
    assert await buffer.checked() == kept
    assert buffer.check_count == 1
    await buffer.command("check")
    assert await buffer.checked() == kept
    assert buffer.check_count == 2


async def test_a_running_check_goes_on_through_a_comment(held_editor, gate):
    buffer = held_editor.open(HOLD + LEAKY)
    await buffer.shown("held")
    buffer.edit(0, 0, "// more\n")
    await buffer.shown("held")
    gate.unlink()
    (finding,) = failing(await buffer.checked())
    assert buffer.text_at(finding.range) == "done"
    assert buffer.check_count == 1


async def test_a_save_right_after_an_edit_in_mid_check_is_not_lost(held_editor):
    buffer = held_editor.open(HOLD + DRAINING)
    await buffer.shown("held")
    buffer.rewrite(LEAKY)
    buffer.save()
    assert buffer.text_at(failing(await buffer.checked())[0].range) == "done"
