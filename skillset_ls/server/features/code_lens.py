"""A lens with the verdict of each model and each of its members. A click checks, or cancels."""

from lsprotocol import types

from skillset_ls.language.insight import LensTarget
from skillset_ls.server.check_status import CheckStatus
from skillset_ls.server.features.commands import CANCEL, CHECK
from skillset_ls.server.features.switch_option import switch_command
from skillset_ls.server.includers import includers_of
from skillset_ls.server.server import Server
from skillset_ls.text.spans import Span


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions(resolve_provider=False))(code_lens)


async def code_lens(server: Server, params: types.CodeLensParams) -> list[types.CodeLens]:
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return []
    document.has_lenses = True
    includers, text = await includers_of(server, document), document.text
    snapshot = await server.analyser.current(document)
    targets = snapshot.analysis.insight.lens_targets() if snapshot.analysis else ()
    if not targets and (checked := document.verdict.current):
        models = [(index, model.span) for index, model in enumerate(checked.models) if not model.span.file]
        starts = [0, *(span.start for _, span in models[1:]), len(snapshot.text.value) + 1]
        targets = [LensTarget(span, Span(starts[i], starts[i + 1]), m) for i, (m, span) in enumerate(models)]
    status, command = CheckStatus(document), CANCEL if document.is_being_checked else CHECK
    lenses: list[types.CodeLens] = []
    for target in (each for each in targets if not each.span.file):
        title = ": ".join(filter(None, (target.label, status.title(target))))
        commands = [types.Command(title, command, arguments=[document.uri])]
        if not target.member and (switch := status.switch(target.model)):
            commands.append(switch_command(document, switch))
        lenses += (types.CodeLens(snapshot.text.range(target.span), each) for each in commands)
    for includer, insight in includers if snapshot.text is text else ():
        includer.has_lenses = includer.has_lenses_elsewhere = True
        status, command = CheckStatus(includer), CANCEL if includer.is_being_checked else CHECK
        for target in insight.lens_targets():
            shown = types.Command(
                f"In {includer.name}: {status.title(target)}", command, arguments=[includer.uri]
            )
            lenses.append(types.CodeLens(text.range(target.span), shown))
    return lenses
