"""Go to definition."""

from lsprotocol import types

from skillset_ls.server.queries import located, open_subject
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(definition)


async def definition(server: Server, params: types.DefinitionParams) -> list[types.Location] | None:
    subject = await open_subject(server, params.text_document.uri)
    if subject is None:
        return None
    found = await subject.ask_at(params.position, lambda navigation, at: navigation.definitions(at))
    return await located(server, subject.source, found) or None
