import asyncio
from pathlib import Path

import psutil
import pytest
from async_timeout import timeout
from lsprotocol import types
from pygls.uris import to_fs_path

from tests.server.held import HOLD, HOLD_FIXES
from tests.support.command import DRAINING, LEAKY, MISSPELT, SOUND
from tests.support.lsp import PATIENCE, example, failing, running_editor

on_shared_editor = pytest.mark.asyncio(loop_scope="session")


def cursor(position):
    return types.Range(position, position)


async def eventually(condition):
    """For what no message tells of."""
    async with timeout(PATIENCE):
        while not (value := condition()):
            await asyncio.sleep(0.01)
    return value


@on_shared_editor
@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["lf", "crlf"])
async def test_one_action_mends_the_papers_bug(editor, line_end):
    text = example("quadruped.rl").replace("is_auto {", "/* 🤖 */ is_auto {").replace("\n", line_end)
    buffer = editor.open(text)
    found = failing(await buffer.checked())
    fix, *others = await buffer.actions(cursor(found[0].range.end))
    assert (fix.kind, fix.is_preferred, list(fix.diagnostics)) == ("quickfix", True, found[:1])
    assert not any(action.is_preferred for action in others)
    buffer.apply(fix)
    assert failing(await buffer.checked()) == []
    assert buffer.text.replace(" " * 16 + "effect control_mode -> Idle" + line_end, "") == text


@on_shared_editor
async def test_findings_that_share_a_fix_share_its_action(editor):
    buffer = editor.open(example("quadruped.rl"))
    first, second = failing(await buffer.checked())
    actions = await buffer.actions(types.Range(first.range.start, second.range.end))
    assert [list(action.diagnostics) for action in actions if action.is_preferred] == [[first, second]]


@on_shared_editor
async def test_a_finding_can_be_marked_as_intended(editor):
    buffer = editor.open(DRAINING)
    (finding,) = failing(await buffer.checked())
    *changes_of_design, allow = await buffer.actions(finding.range)
    assert changes_of_design
    assert not any(action.is_preferred for action in [*changes_of_design, allow])
    buffer.apply(allow)
    assert "// @allow blocked-skill" in buffer.text
    assert failing(await buffer.checked()) == []


@on_shared_editor
async def test_a_name_misspelt_since_the_last_save_is_corrected(editor):
    buffer = editor.open(SOUND)
    await buffer.checked()
    buffer.rewrite(MISSPELT)
    (fix,) = await buffer.actions(cursor(buffer.position(MISSPELT.index("blub"))))
    buffer.apply(fix)
    assert buffer.text == SOUND


@on_shared_editor
async def test_a_finding_that_moved_gets_a_fix_for_the_current_text_unless_it_is_mended(editor):
    buffer = editor.open(example("quadruped.rl"))
    await buffer.actions(failing(await buffer.checked())[0].range)
    buffer.edit(0, 0, "// one more line\n")
    buffer.replace("guard lease_status == AutoMode\n            }", "guard lease_status == AutoMode }")
    buffer.replace("AutoMode }", "AutoMode effect control_mode -> Idle }")
    mended, left = failing(await buffer.shown())
    assert not any(action.is_preferred for action in await buffer.actions(mended.range))
    buffer.apply((await buffer.actions(left.range))[0])
    assert failing(await buffer.checked()) == []


@on_shared_editor
async def test_only_quick_fixes_are_offered(editor):
    buffer = editor.open(LEAKY)
    (finding,) = failing(await buffer.checked())
    assert not await buffer.actions(finding.range, only=["refactor", "source.fixAll"])
    assert await buffer.actions(finding.range, only=["quickfix"])


async def test_a_client_without_versioned_edits_gets_plain_ones():
    async with running_editor(capabilities=types.ClientCapabilities()) as editor:
        buffer = editor.open(MISSPELT)
        (fix,) = await buffer.actions((await buffer.shown())[0].range)
        assert fix.edit.document_changes is None
        buffer.apply(fix)
    assert buffer.text == SOUND


async def test_applying_a_fix_withdraws_all_that_it_mends_before_any_check(held_editor, gate):
    gate.unlink()
    buffer = held_editor.open(HOLD + example("quadruped.rl"))
    first, second = failing(await buffer.checked())
    await buffer.actions(second.range)
    fix = (await buffer.actions(first.range))[0]
    gate.touch()
    buffer.apply(fix)
    assert failing(await buffer.shown("held")) == []


async def test_while_a_fix_is_verified_the_menu_says_so_and_can_apply_it_later(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    (finding,) = failing(await buffer.checked())
    verifying, step, allow = await buffer.menu(finding.range)
    assert verifying.title.startswith("Verifying a fix")
    assert (step.title, allow.title[:16]) == ("Step through the trace", "Mark as intended")
    await held_editor.execute(verifying.command.command, *verifying.command.arguments)
    assert await buffer.hover("skill |shine")
    assert held_editor.edits == []
    gate.unlink()
    (edit,) = await held_editor.until(lambda: held_editor.edits)
    buffer.apply(edit)
    assert failing(await buffer.checked()) == []


async def test_a_fix_that_is_waited_for_is_never_applied_to_another_text(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    (finding,) = failing(await buffer.checked())
    command = (await buffer.menu(finding.range))[0].command
    await held_editor.execute(command.command, *command.arguments)
    worker = int(await eventually(gate.read_text))
    buffer.edit(0, 0, "\n")
    (message,) = await held_editor.until(lambda: held_editor.messages)
    assert "the file has changed" in message.message
    await eventually(lambda: not psutil.pid_exists(worker))
    assert held_editor.edits == []


async def test_a_fix_that_changes_the_design_is_applied_only_when_chosen(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + DRAINING)
    (finding,) = failing(await buffer.checked())
    command = (await buffer.menu(finding.range))[0].command
    await held_editor.execute(command.command, *command.arguments)
    gate.unlink()
    (edit,) = await held_editor.until(lambda: held_editor.edits)
    (question,) = held_editor.questions
    assert edit.label == question.actions[-1].title


@on_shared_editor
async def test_silencing_is_not_the_first_action_even_with_no_fix(editor):
    buffer = editor.open("pl a (1)\ntr t a -> a\ntr never b -> a\n", "file:///robot/dead.net", "tina")
    finding = next(d for d in await buffer.checked() if d.code == "dead-transition")
    explain, allow = await buffer.actions(finding.range)
    assert (explain.title, allow.title[:16]) == ("Explain 'dead-transition'", "Mark as intended")
    await editor.execute(explain.command.command, *explain.command.arguments)
    assert editor.shown_documents[-1].uri == finding.code_description.href
    assert Path(to_fs_path(finding.code_description.href)).read_text().startswith("# dead-transition")


async def test_fixes_are_carried_over_an_edit_that_leaves_the_model_alone(held_editor, gate):
    gate.unlink()
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    await buffer.actions(failing(await buffer.checked())[0].range)
    gate.touch()
    buffer.edit(0, 0, "// one more line\n")
    fix = (await buffer.actions(failing(await buffer.shown())[0].range))[0]
    assert gate.read_text() == ""
    buffer.apply(fix)
    assert failing(await buffer.checked()) == []
