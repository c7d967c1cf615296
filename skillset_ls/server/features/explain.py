"""The command behind the menu's "Explain"."""

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.lsp._capabilities import get_capability

from skillset_ls.diagnostics.rules import RULES
from skillset_ls.server.lsp_diagnostic import explanation_uri
from skillset_ls.server.server import Server

EXPLAIN = "skillset-ls.explain"


def register(server: Server) -> None:
    async def explain(params: types.ExecuteCommandParams) -> None:
        uri, code, *_ = *map(str, params.arguments or ()), "", ""
        if uri not in server.documents or code not in RULES:
            raise JsonRpcInvalidParams(
                "The arguments must be the URI of an open document and a finding code."
            )
        link = explanation_uri(RULES[code], server.documents[uri].language)
        if link and get_capability(server.client_capabilities, "window.show_document.support"):
            await server.window_show_document_async(types.ShowDocumentParams(link, take_focus=True))
        else:
            message = f"{code}: {RULES[code].meaning} For more, run `skillset-ls explain {code}`."
            server.window_show_message(types.ShowMessageParams(types.MessageType.Info, message))

    server.add_command(EXPLAIN, explain)
