"""Completion."""

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.language.navigation import Completion
from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    options = types.CompletionOptions(trigger_characters=[" ", "@"])
    server.feature(types.TEXT_DOCUMENT_COMPLETION, options)(completion)


async def completion(server: Server, params: types.CompletionParams) -> types.CompletionList | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    found = await target.ask_at(params.position, lambda navigation, at: navigation.completions(at))
    trigger = params.context.trigger_kind if params.context else None
    if trigger == types.CompletionTriggerKind.TriggerCharacter and not found.is_closed:
        return None  # A menu after every space would be in the way.
    range_ = target.source.text.range(found.span)
    takes_snippets = get_capability(
        server.client_capabilities, "text_document.completion.completion_item.snippet_support", False
    )
    items = [_item(item, rank, range_, bool(takes_snippets)) for rank, item in enumerate(found.items)]
    return types.CompletionList(is_incomplete=False, items=items)


def _item(item: Completion, rank: int, range_: types.Range, takes_snippets: bool) -> types.CompletionItem:
    snippet = item.snippet if takes_snippets else None
    mode = types.InsertTextMode.AdjustIndentation if snippet else types.InsertTextMode.AsIs
    return types.CompletionItem(
        item.label,
        kind=LSP_KINDS[item.kind].item,
        detail=item.detail or None,
        filter_text=item.keyword,
        sort_text=f"{rank:05}",
        text_edit=types.TextEdit(range_, snippet or item.text),
        insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
        insert_text_mode=mode if item.snippet else None,
    )
