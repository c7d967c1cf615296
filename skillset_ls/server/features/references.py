"""Find references."""

from lsprotocol import types

from skillset_ls.language.navigation import Role
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_REFERENCES)(references)


async def references(server: Server, params: types.ReferenceParams) -> list[types.Location] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    found = await target.ask_at(params.position, lambda navigation, at: navigation.references(at))
    return [
        server.sources.location(target.source, each.span)
        for each in found
        if params.context.include_declaration or each.role is not Role.DECLARATION
    ]
