"""Find references."""

from lsprotocol import types

from skillset_ls.language.navigation import Role
from skillset_ls.server.queries import located, open_subject
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_REFERENCES)(references)


async def references(server: Server, params: types.ReferenceParams) -> list[types.Location] | None:
    subject = await open_subject(server, params.text_document.uri)
    if subject is None:
        return None
    found = await subject.ask_at(params.position, lambda navigation, at: navigation.references(at))
    wanted = [
        each for each in found if params.context.include_declaration or each.role is not Role.DECLARATION
    ]
    return await located(server, subject.source, (each.span for each in wanted))
