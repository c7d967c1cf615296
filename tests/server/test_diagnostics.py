import pytest
from lsprotocol import types

from skillset_ls.text.decoding import MAX_BYTES
from tests.support.lsp import codes, example, failing, running_editor

pytestmark = pytest.mark.asyncio(loop_scope="session")

STUCK = {"dead-skillset", "blocked-skill"}

# 'jam' is reachable, and then the move that 'fold' needs is not allowed.
CONFIRMED = """skillset arm {
  resource joint { state { Out In Jammed } initial Out
                   transition { Out -> In  In -> Out  Out -> Jammed  Jammed -> Out } }
  event jam { guard joint == Out effect joint -> Jammed }
  event free { effect joint -> Out }
  event fold { guard joint != In effect joint -> In }
  skill wave { success done {} }
}
"""


def stuck(diagnostics):
    return [diagnostic for diagnostic in diagnostics if diagnostic.code in STUCK]


async def test_the_bug_shows_on_open_and_goes_when_mended_and_saved(editor):
    buffer = editor.open(example("quadruped.rl"))
    found = stuck(await buffer.checked())
    assert any("go_to" in " ".join([d.message, *(r.message for r in d.related_information)]) for d in found)
    assert {diagnostic.source for diagnostic in found} == {"skillset-ls"}

    buffer.rewrite(example("quadruped_mended.rl"))
    buffer.save()
    assert failing(await buffer.checked()) == []


async def test_the_trace_is_numbered_and_comes_after_the_related_locations(editor):
    buffer = editor.open(example("quadruped.rl"))
    notes = stuck(await buffer.checked())[0].related_information
    steps = [note for note in notes if note.message[0].isdigit()]
    assert len(steps) > 1
    assert steps == list(notes[-len(steps) :])
    assert [step.message.split(". ")[0] for step in steps] == [str(n + 1) for n in range(len(steps))]
    assert any("->" in step.message for step in steps)
    assert {note.location.uri for note in notes} == {buffer.uri}


async def test_a_client_without_related_information_gets_the_trace_in_the_message():
    async with running_editor(capabilities=types.ClientCapabilities()) as editor:
        diagnostic = stuck(await editor.open(example("quadruped.rl")).checked())[0]
    assert diagnostic.related_information is None
    assert "\n1. " in diagnostic.message
    assert "(line " in diagnostic.message


async def test_quick_findings_come_and_go_without_a_save(editor):
    buffer = editor.open(CONFIRMED)
    await buffer.checked()
    buffer.replace("joint -> Jammed", "joint -> Jamed")
    (unknown,) = [d for d in await buffer.shown() if d.code == "unknown-name"]
    assert buffer.text_at(unknown.range) == "Jamed"
    buffer.replace("Jamed", "Jammed")
    assert "unknown-name" not in codes(await buffer.shown())


async def test_a_burst_of_typing_is_coalesced(editor):
    buffer = editor.open(CONFIRMED)
    await buffer.checked()
    before = len(buffer.history)
    for _ in range(200):
        buffer.edit(0, 0, " ")
    await buffer.shown()
    versions = [publication.version for publication in buffer.history[before:]]
    assert versions == sorted(versions)
    assert len(versions) < 100


async def test_findings_move_with_the_text_and_never_flicker(editor):
    buffer = editor.open(example("quadruped.rl"))
    found = stuck(await buffer.checked())
    marked = buffer.text_at(found[0].range), buffer.text_at(found[0].related_information[-1].location.range)
    before = len(buffer.history)

    buffer.edit(0, 0, "// one\n// two\n")
    moved = stuck(await buffer.shown())[0]
    assert moved.range.start.line == found[0].range.start.line + 2
    assert (
        buffer.text_at(moved.range),
        buffer.text_at(moved.related_information[-1].location.range),
    ) == marked
    buffer.rewrite("\n" + buffer.text)
    await buffer.shown()
    buffer.save()
    await buffer.checked()
    assert {tuple(codes(stuck(p.diagnostics))) for p in buffer.history[before:]} == {tuple(codes(found))}


async def test_an_edit_that_touches_a_finding_withdraws_it_and_an_undo_brings_it_back(editor):
    buffer = editor.open(example("quadruped.rl"))
    checked = await buffer.checked()
    finding = stuck(checked)[0]
    inside = next(o for o in range(len(buffer.text)) if buffer.position(o) == finding.range.start) + 1
    buffer.edit(inside, inside, "x")
    assert finding.message not in [diagnostic.message for diagnostic in await buffer.shown()]
    buffer.edit(inside, inside + 1, "")
    assert await buffer.shown() == checked


async def test_a_confirmed_warning_replaces_its_hint_and_goes_with_it(editor):
    def severities(diagnostics):
        return [d.severity for d in diagnostics if d.code == "effect-can-fail"]

    buffer = editor.open(CONFIRMED)
    assert severities(await buffer.checked()) == [types.DiagnosticSeverity.Warning]
    buffer.edit(0, 0, "\n")
    assert severities(await buffer.shown()) == [types.DiagnosticSeverity.Warning]
    buffer.replace("Jammed -> Out", "Jammed -> Out  Jammed -> In")
    assert severities(await buffer.shown()) == []


async def test_a_document_over_the_size_limit_gets_one_finding_until_it_shrinks(editor):
    buffer = editor.open("?" * (MAX_BYTES + 1))
    (diagnostic,) = await buffer.shown()
    assert diagnostic.message == "The file is larger than the limit of 2 MB. It is not checked."
    buffer.rewrite(example("quadruped.rl"))
    buffer.save()
    assert stuck(await buffer.checked())
