"""Highlights the other occurrences of the name at the cursor."""

from lsprotocol import types

from skillset_ls.language.navigation import Role
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server

_KINDS = {
    Role.DECLARATION: types.DocumentHighlightKind.Text,
    Role.READ: types.DocumentHighlightKind.Read,
    Role.WRITE: types.DocumentHighlightKind.Write,
}


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(highlights)


async def highlights(
    server: Server, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    found = await target.ask_at(params.position, lambda navigation, at: navigation.highlights(at))
    text = target.source.text
    return [types.DocumentHighlight(text.range(span), _KINDS[role]) for span, role in found]
