import pytest
from lsprotocol import types

from tests.support.command import DRAINING
from tests.support.lsp import codes, running_editor

Level = types.DiagnosticSeverity


@pytest.fixture
def configuration(tmp_path):
    path = tmp_path / "my robot" / "skillset-ls.toml"
    path.parent.mkdir()
    return path


async def severities(buffer):
    return [diagnostic.severity for diagnostic in await buffer.checked()]


async def test_a_change_applies_when_the_client_reports_it_or_at_the_next_save(configuration):
    configuration.write_text('[severity]\nblocked-skill = "error"')
    async with running_editor() as editor:
        buffer = editor.open(DRAINING, (configuration.parent / "src" / "rover.rl").as_uri())
        assert await severities(buffer) == [Level.Error]
        watcher, *_ = editor.registrations[0].registrations[0].register_options["watchers"]
        assert watcher["globPattern"] == "**/*"

        configuration.write_text('[severity]\nblocked-skill = "off"')
        event = types.FileEvent(configuration.as_uri(), types.FileChangeType.Changed)
        editor.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
        assert await severities(buffer) == []

        configuration.unlink()
        buffer.save()
        assert await severities(buffer) == [Level.Warning]


async def test_a_bad_configuration_gives_one_message_and_the_defaults(configuration):
    configuration.write_text('[severity]\nblocked-skill = "off"\ndedlock = "off"')
    async with running_editor(capabilities=types.ClientCapabilities()) as editor:
        for name in "a.rl", "b.rl":
            buffer = editor.open(DRAINING, configuration.with_name(name).as_uri())
            await buffer.checked()
            buffer.save()
            assert codes(await buffer.checked()) == ["incomplete", "blocked-skill"]
            assert set((await buffer.lenses()).values()) == {"Configuration error"}
            assert "configuration has an error" in await buffer.hover("skill |drive")
        configuration.write_text("")
        buffer.save()
        assert await severities(buffer) == [Level.Warning]
    (message,) = editor.messages
    assert str(configuration) in message.message
    assert "Did you mean 'deadlock'?" in message.message
    assert editor.registrations == []
