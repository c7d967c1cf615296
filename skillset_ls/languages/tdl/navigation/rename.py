"""Which renames keep a program's meaning."""

from skillset_ls.language.navigation import RenameRefused
from skillset_ls.languages.tdl.navigation.index import Index, Search, span_of
from skillset_ls.languages.tdl.resolve.uses import Use
from skillset_ls.languages.tdl.syntax.keywords import (
    CONTROL,
    FORBIDDEN,
    OPERATORS,
    RESERVED,
    TYPES,
    keyword_of,
)
from skillset_ls.text.english import quote
from skillset_ls.text.files import MAX_FILES
from skillset_ls.text.spans import Span

_CPP_WORDS = (
    CONTROL
    | FORBIDDEN
    | OPERATORS
    | TYPES
    | {"class", "enum", "extern", "false", "namespace", "operator", "private", "protected", "public"}
    | {"static", "struct", "template", "true", "typedef", "union", "using", "virtual"}
)


def prepare(index: Index, use: Use) -> None:
    name = quote(use.name.text)
    if use.name.kind == "label":
        declared = next(
            (each.span for each in index.in_document(use) if each.role == "declaration"), use.span
        )
        if index.document.text[: declared.start].rstrip().endswith("("):
            raise RenameRefused(
                f"{name} is a C++ variable, which TDL_BIND names. Its other uses are not known."
            )
    elif all(declaration.is_extern for declaration in index.declarations(use)):
        raise RenameRefused(f"The definition of {name} was not found, so it cannot be renamed with its uses.")


def is_keyword(word: str) -> bool:
    return keyword_of(word) in RESERVED or word in _CPP_WORDS


def spans_to_rename(index: Index, use: Use, new_name: str) -> list[Span]:
    search = index.search(use)
    if not search.is_complete:
        raise RenameRefused(
            f"The folder has too much TDL to search for every use. The limit is {MAX_FILES} files."
        )
    _check_free(search, use, new_name)
    _check_no_hidden_use(search, use, use.name.text.rpartition(":")[2])
    return [span_of(each) for each in search.uses]


def _check_free(search: Search, use: Use, new_name: str) -> None:
    """Within a body, labels and the tasks that it spawns share one set of names."""
    bodies = {each.within for each in search.uses}
    path = (*use.name.text.split("::")[:-1], new_name)
    for program in search.programs:
        for other in program.uses:
            if other.within in bodies and other.name.text.rpartition(":")[2] == new_name:
                kinds = {use.name.kind, other.name.kind}
                if kinds == {"label"} or (
                    kinds == {"label", "task"} and other.span != other.within.name_span
                ):
                    raise RenameRefused(
                        f"{quote(other.within.name)} already has a {other.name.kind} {quote(new_name)}."
                    )
        names = program.names
        tables = {"a task": names.tasks, "an exception": names.exceptions, "a function": names.functions}
        for noun, table in tables.items():
            if use.name.kind != "label" and path in table.by_path:
                raise RenameRefused(f"There is already {noun} {quote(new_name)}.")


def _check_no_hidden_use(search: Search, use: Use, old_name: str) -> None:
    """A use in text that was skipped would be left behind."""
    files = {each.within.file for each in search.uses}
    for file in files:
        for macro in file.tree.macros:
            if use.name.kind == "task" and any(call.name == old_name for call in macro.calls):
                raise RenameRefused(
                    f"The macro {quote(macro.name)} calls {quote(old_name)}. Macros are not edited."
                )
        for piece, span, _ in file.tree.pieces:
            is_in_reach = use.name.kind != "label" or span.start == use.name.owner
            if piece.errors and is_in_reach and old_name in file.tree.text[span.start : span.end]:
                where = f" in {quote(file.path.name)}" if file.path else ""
                raise RenameRefused(
                    f"Correct the syntax error{where} first. It may hide a use of {quote(old_name)}."
                )
