"""Edits to the project's configuration file, for fixes that belong there."""

import json
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from skillset_ls.backports import parse_toml
from skillset_ls.diagnostics.options import CONFIGURATION_NAME, FileTable, Options
from skillset_ls.text.decoding import InputError
from skillset_ls.text.files import FileTracker, absolute
from skillset_ls.text.spans import LINE_END, Edit, SourceFile, line_end_of


def project_file(options: Options, files: FileTracker, roots: Collection[Path] = ()) -> SourceFile | None:
    """The configuration that applies, or else a new one at the project's root or beside the document.

    That root is the nearest folder that is a repository, or is one of `roots`.
    """
    try:
        if options.configuration:
            return files.read(options.configuration)
    except InputError:
        return None
    if options.path is None:
        return None
    folders = absolute(options.path).parents
    tops = (each for each in folders if each in roots or os.path.lexists(each / ".git"))
    path = next(tops, folders[0]) / CONFIGURATION_NAME
    return None if files.exists(path) else SourceFile(path, "", is_new=True)


def adding_entries(file: SourceFile, table: FileTable, key: str, values: list[str]) -> Edit | None:
    """Adds values to a key's list, and leaves all else as it is. None if no such edit is found."""
    text, line_end = file.text, line_end_of(file.text)
    items = ", ".join(map(toml_string, values))
    entry = f"{toml_string(key)} = [{items}]"
    gap = "" if not text else line_end if text[-1] in "\r\n" else line_end * 2
    heading = rf"^[ \t]*\[[ \t]*[\"']?{table.name}[\"']?[ \t]*\][^\r\n]*"
    assignment = rf"(?:{re.escape(toml_string(key))}|'{re.escape(key)}')[ \t]*=[ \t]*\["
    candidates = [
        *((match.end(), f"{items}, ") for match in re.finditer(assignment, text)),
        *((match.end(), line_end + entry) for match in re.finditer(heading, text, re.MULTILINE)),
        (len(text), f"{gap}[{table.name}]{line_end}{entry}{line_end}"),
    ]
    if (wanted := _parsed(text)) is None:
        return None
    entries = wanted.setdefault(table.name, {})
    entries[key] = values + entries.get(key, [])
    # A match may lie in a comment or in another table, so each candidate is read back.
    fitting = ((at, new) for at, new in candidates if _parsed(text[:at] + new + text[at:]) == wanted)
    return next((Edit.insertion(at, new, file) for at, new in fitting), None)


def setting_option(file: SourceFile, name: str, value: str) -> Edit | None:
    """Adds a key above all headings, and below the opening comment. None if the file has that key."""
    opening = re.match(r"(?:[ \t]*#[^\r\n]*(?:\r\n?|\n))*(?:\r\n?|\n)", file.text)
    at, line = opening.end() if opening else 0, f"{name} = {toml_string(value)}{line_end_of(file.text)}"
    return Edit.insertion(at, line, file) if _parsed(file.text[:at] + line + file.text[at:]) else None


def _parsed(source: str) -> dict[str, Any] | None:
    try:
        return parse_toml(LINE_END.sub("\n", source))
    except (ValueError, RecursionError):
        return None


def toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
