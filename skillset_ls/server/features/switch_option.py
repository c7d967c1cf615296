"""The command that sets an option in the project's configuration file."""

from dataclasses import replace
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from skillset_ls.diagnostics.options import CONFIGURATION_NAME
from skillset_ls.diagnostics.wording import Switch
from skillset_ls.language.project_file import project_file, setting_option
from skillset_ls.registry import OPTIONS
from skillset_ls.server.document import Document
from skillset_ls.server.server import Server
from skillset_ls.text.decoding import InputError, cause_of, read_source
from skillset_ls.text.files import FileTracker
from skillset_ls.text.spans import apply_edits
from skillset_ls.text.writing import WriteFailed, rewrite

SET_OPTION = "skillset-ls.setOption"


def switch_command(document: Document, switch: Switch) -> types.Command:
    return types.Command(switch.title, SET_OPTION, arguments=[document.uri, switch.option.name, switch.value])


def register(server: Server) -> None:
    async def command(params: types.ExecuteCommandParams) -> None:
        match params.arguments:
            case [str(uri), str(name), str(value)] if (
                uri in server.documents and name in OPTIONS and value in OPTIONS[name].choices
            ):
                server.window_show_message(_set(server, server.documents[uri], name, value))
                server.notice_changes()
            case _:
                raise JsonRpcInvalidParams("The arguments must be an open document, an option and its value.")

    server.add_command(SET_OPTION, command)


def _set(server: Server, document: Document, name: str, value: str) -> types.ShowMessageParams:
    setting = f'{name} = "{value}"'
    server.notice_changes()
    try:
        path = _write(server, document, name, value)
    except (InputError, WriteFailed, OSError) as error:
        cause = cause_of(error) if isinstance(error, OSError) else error
        message = f"{setting} was not set in {CONFIGURATION_NAME}. {cause}"
        return types.ShowMessageParams(types.MessageType.Error, message)
    return types.ShowMessageParams(types.MessageType.Info, f"Set {setting} in {path}.")


def _write(server: Server, document: Document, name: str, value: str) -> Path:
    """On disk, since an edit would wait unsaved in the editor, and have no effect."""
    roots = server.sources.roots
    options = replace(document.options, path=document.path or next((r / document.name for r in roots), None))
    if document.configuration_error:
        raise WriteFailed("That file has an error. Mend it first.")
    if (file := project_file(options, FileTracker(), roots)) is None:
        raise WriteFailed("Save the document in a folder first.")
    if (edit := setting_option(file, name, value)) is None:
        raise WriteFailed("That file sets it otherwise. Change it there.")
    if file.is_new:
        with file.path.open("x", encoding="utf-8") as new:
            new.write(edit.new_text)
    else:
        rewrite(file.path, read_source(file.path), apply_edits(file.text, [edit]))
    return file.path
