"""Finds the uses of a name: in the document, in the files that it reaches, and in those that reach it."""

from bisect import bisect_right
from pathlib import Path
from typing import NamedTuple

from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.resolve.declarations import Declaration, File
from skillset_ls.languages.tdl.resolve.resolution import Resolution
from skillset_ls.languages.tdl.resolve.uses import Use
from skillset_ls.languages.tdl.syntax.parser import parse
from skillset_ls.text.files import FileTracker, real_name
from skillset_ls.text.spans import SourceFile, Span


class Search(NamedTuple):
    uses: list[Use]
    programs: list[Resolution]
    """The programs in which the uses were found."""
    is_complete: bool = True
    """False if a limit kept a file from being read."""


def span_of(use: Use) -> Span:
    """A neighbouring file is resolved as a document of its own, so its spans name no file yet."""
    return use.span.in_file(use.within.file.source)


class Index:
    def __init__(self, document: Document) -> None:
        self.document = document
        uses = {use.span: use for use in document.resolution.uses if use.within.file.path is None}
        self.in_order = [uses[span] for span in sorted(uses)]
        """The uses in the document itself, in text order."""

    def use_at(self, offset: int) -> Use | None:
        count = bisect_right(self.in_order, offset, key=lambda use: use.span.start)
        return self.in_order[count - 1] if count and self.in_order[count - 1].span.touches(offset) else None

    def in_document(self, use: Use) -> list[Use]:
        return [each for each in self.in_order if each.name == use.name]

    def declarations(self, use: Use) -> list[Declaration]:
        """The definitions that a task's or an exception's name means, or else its `extern`s."""
        is_definition = use.role == "declaration" and not use.within.is_extern and use.within.kind != "resume"
        return [use.within] if is_definition else list(use.targets) or _named(self.document.resolution, use)

    def search(self, use: Use) -> Search:
        resolution, path = self.document.resolution, self.document.path
        if use.name.kind == "label" or path is None:
            return Search(self.in_document(use), [resolution])
        homes = {each.file.path or path for each in _named(resolution, use)}
        real_homes = {real_name(home) for home in homes}
        uses = self.in_document(use)
        programs = [resolution]
        files = FileTracker(self.document.files)
        others = {file.path: file.tree.text for file in resolution.files.all if file.path}
        for home in sorted(homes | {path}):
            others |= {source.path: source.text for source in files.neighbours(home, ".tdl")}
        done = {real_name(path)}
        for other, text in others.items():
            if use.name.text.rpartition(":")[2] not in text or real_name(other) in done:
                continue
            done.add(real_name(other))
            # A file that the document reaches is part of its program, whatever it would mean alone.
            file = next((each for each in resolution.files.all if each.path == other), None)
            program = resolution if file else Resolution(files.parsed(other, parse), other, files)
            found = _matching(program, file or program.files.all[0], use, real_homes, path if file else other)
            if found and not file:
                program.files.all[0].source = SourceFile(other, text)
                programs.append(program)
            uses += found
        return Search(uses, programs, not files.has_reached_limit)


def _named(resolution: Resolution, use: Use) -> list[Declaration]:
    table = resolution.names.tasks if use.name.kind == "task" else resolution.names.exceptions
    return table.preferred(table.by_path.get(tuple(use.name.text.split("::")), []), use.within)


def _matching(program: Resolution, file: File, wanted: Use, homes: set[str], root: Path) -> list[Use]:
    """Programs that share a folder often have tasks of one name, so the definition has to be the same."""
    uses = {use.span: use for use in program.uses if use.within.file is file and use.name == wanted.name}
    declarations = _named(program, next(iter(uses.values()))) if uses else []
    is_same = any(real_name(declaration.file.path or root) in homes for declaration in declarations)
    return [uses[span] for span in sorted(uses)] if is_same else []
