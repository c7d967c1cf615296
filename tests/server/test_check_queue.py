"""Queueing, cancellation and the worker's death."""

from tests.server.held import HOLD
from tests.support.lsp import codes, example, failing


def workers_of(editor):
    return editor.process.children(recursive=True)


async def test_an_edit_cancels_the_running_check_and_its_result_never_shows(held_editor, gate):
    buffer = held_editor.open(HOLD + example("quadruped.rl"))
    await buffer.shown("held")
    stale = workers_of(held_editor)
    buffer.rewrite(example("quadruped_mended.rl"))
    await buffer.logged(f"Cancelled the check of {buffer.uri} (version 1)")
    assert not any(process.is_running() for process in stale)
    gate.unlink()
    buffer.save()
    assert failing(await buffer.checked()) == []
    assert not any(failing(publication.diagnostics) for publication in buffer.history)
    assert held_editor.messages == []


async def test_closing_cancels_the_running_check(held_editor):
    buffer = held_editor.open(HOLD + example("quadruped.rl"))
    await buffer.shown("held")
    buffer.close()
    assert failing(await held_editor.open(example("quadruped.rl"), "file:///other.rl").checked())
    assert not buffer.history[-1].diagnostics


async def test_documents_take_turns_and_typing_is_answered_meanwhile(held_editor, gate):
    first = held_editor.open(HOLD + example("quadruped.rl"), "file:///1.rl")
    await first.shown("held")
    second, closed, third = (held_editor.open(example("quadruped.rl"), f"file:///{n}.rl") for n in "2x3")
    closed.close()
    for _ in range(3):
        first.save()
        second.save()
    third.edit(0, 0, "skillset {")
    await third.shown("syntax-error")
    gate.unlink()
    await third.checked()
    started = [line.message.split()[1] for line in held_editor.log_messages if "Checking" in line.message]
    assert started == [first.uri, second.uri, third.uri]


async def test_killing_the_worker_gives_a_message_and_the_next_save_works(held_editor, gate):
    buffer = held_editor.open(HOLD + example("quadruped.rl"), "file:///my%20robot.rl")
    await buffer.shown("held")
    for process in workers_of(held_editor):
        process.kill()
    (incomplete,) = [d for d in await buffer.checked() if d.code == "incomplete"]
    assert "the death of the worker process" in incomplete.message
    (message,) = held_editor.messages
    assert message.message.startswith("my robot.rl: The check was ended by the death of the worker process")
    assert message.message.endswith("Save the file to check it again.")

    gate.unlink()
    buffer.save()
    diagnostics = await buffer.checked()
    assert failing(diagnostics)
    assert "incomplete" not in codes(diagnostics)
