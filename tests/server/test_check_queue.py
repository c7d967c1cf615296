"""Queueing, cancellation and the worker's death."""

from tests.server.held import HOLD
from tests.support.command import LEAKY, SOUND
from tests.support.lsp import codes, example, failing


def workers_of(editor):
    """The oldest first."""
    return sorted(editor.process.children(recursive=True), key=lambda process: process.create_time())


async def test_an_edit_cancels_the_running_check_and_its_result_never_shows(held_editor, gate):
    buffer = held_editor.open(HOLD + example("quadruped.rl"))
    await buffer.shown("held")
    stale = workers_of(held_editor)
    buffer.rewrite(example("quadruped_mended.rl"))
    await buffer.logged(f"Cancelled the check of {buffer.uri} (version 1)")
    assert not stale[0].is_running()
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


async def test_the_file_being_edited_goes_first_and_long_checks_are_not_lost(held_editor, gate):
    first = held_editor.open(HOLD + LEAKY)
    await first.shown("held")
    second = held_editor.open(HOLD + LEAKY)
    await second.shown("held")
    closed, waiting, edited = (held_editor.open(text) for text in (SOUND, SOUND, LEAKY))
    closed.close()
    (finding,) = failing(await edited.checked())
    assert (await edited.actions(finding.range))[0].is_preferred
    await waiting.checked()
    for buffer in first, second:
        assert {status.state for status in held_editor.statuses if status.uri == buffer.uri} == {"checking"}
    gate.unlink()
    assert failing(await first.checked())
    assert failing(await second.checked())
    assert (first.check_count, second.check_count, closed.check_count) == (1, 2, 0)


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
