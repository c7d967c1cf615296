"""Go to definition."""

from lsprotocol import types

from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(definition)


async def definition(server: Server, params: types.DefinitionParams) -> list[types.Location] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    found = await target.ask_at(params.position, lambda navigation, at: navigation.definitions(at))
    return [server.sources.location(target.source, span) for span in found] or None
