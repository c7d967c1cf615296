"""Lenses, the status notification and faded text."""

import pytest
from lsprotocol import types

from tests.server.held import HOLD
from tests.support.command import DRAINING, MISSPELT, SOUND
from tests.support.lsp import failing

on_shared_editor = pytest.mark.asyncio(loop_scope="session")

DEAD = """skillset s {
  resource r { state { A B } initial A transition all }
  event never { guard r == B effect r -> A }
  skill k { success done { } }
  resource q { state { P Q } initial P transition { Q -> P } }
  skill stopped {
    success one { effect q -> Q }
    failure two { effect q -> Q }
    failure three { }
  }
}
"""


async def test_lenses_and_status_follow_the_check(held_editor, gate):
    buffer = held_editor.open(HOLD + SOUND)
    await buffer.shown("held")
    assert await buffer.lenses() == {"lamp": "Checking…", "shine": "Checking…"}
    gate.unlink()
    await buffer.checked()
    assert held_editor.lens_refreshes
    assert await buffer.lenses() == {
        "lamp": "Verified · 2 states · no deadlock, and every skill can always run again and stop",
        "shine": "Verified · can always run again and stop",
    }
    buffer.replace("done { effect bulb -> Off }", "done { }")
    assert set((await buffer.lenses()).values()) == {"Out of date"}
    await held_editor.until(lambda: held_editor.statuses[-1].version == 2)
    buffer.save()
    await buffer.checked()
    assert (await buffer.lenses())["shine"] == "1 problem · can be blocked for good"
    assert [(s.uri, s.version, s.state, s.states, s.problems) for s in held_editor.statuses] == [
        (buffer.uri, 1, "checking", None, 0),
        (buffer.uri, 1, "checking", "2", 0),  # The net has passed, and the robot is next.
        (buffer.uri, 1, "verified", "2", 0),
        (buffer.uri, 2, "outOfDate", None, 0),
        (buffer.uri, 2, "checking", None, 0),
        (buffer.uri, 2, "problems", "3", 1),
    ]


@on_shared_editor
async def test_a_skillset_with_an_error_or_an_allowed_fault_is_not_called_verified(editor):
    buffer = editor.open(MISSPELT + "// @allow blocked-skill\n" + DRAINING)
    await buffer.checked()
    lenses = await buffer.lenses()
    assert lenses["lamp"] == lenses["shine"] == "Not checked, because of errors · 1 problem"
    assert lenses["rover"] == "No problems reported · 8 states · drive can be blocked for good"
    assert lenses["drive"] == "Can be blocked for good"
    assert lenses["beep"].startswith("Verified")
    assert editor.statuses == []  # This client did not ask for them.


@on_shared_editor
async def test_dead_clauses_fade_whole_and_keep_a_small_squiggle(editor):
    buffer = editor.open(DEAD)
    diagnostics = await buffer.checked()
    faded = {
        buffer.text_at(d.range) for d in diagnostics if types.DiagnosticTag.Unnecessary in (d.tags or ())
    }
    assert "event never { guard r == B effect r -> A }" in faded
    assert {"success one { effect q -> Q }", "failure two { effect q -> Q }"} <= faded
    assert not any("done" in text or "three" in text for text in faded)
    assert {buffer.text_at(d.range) for d in failing(diagnostics) if d.tags} == {"never", "one"}
