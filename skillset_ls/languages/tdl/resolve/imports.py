"""Finds the other files of a program: through `#using`, generated headers and `extern`."""

import os
from collections import deque
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.tdl.resolve.declarations import Declaration, File
from skillset_ls.languages.tdl.resolve.problems import assumption
from skillset_ls.languages.tdl.syntax.parser import parse
from skillset_ls.languages.tdl.syntax.tree import Import, Tree
from skillset_ls.text.decoding import InputError
from skillset_ls.text.english import listed, quote
from skillset_ls.text.files import FileTracker, absolute, real_name
from skillset_ls.text.spans import Span

_HEADERS = (".h", ".hh", ".hpp")
_UNKNOWN = "Tasks that are defined nowhere else are assumed to complete."


class Imports:
    def __init__(self, tree: Tree, path: Path | None, tracker: FileTracker) -> None:
        self.all = [File(tree, None)]
        self.findings: list[Finding] = []
        self.ambiguous: dict[str, list[Span]] = {}
        """The definitions of each `extern` that several files of the folder define."""
        self.imports: dict[Span, Path] = {}
        """The file that each of the document's own imports leads to."""
        self._path = path
        self._tracker = tracker
        self._by_path = {real_name(path): self.all[0]} if path else {}
        self._uses: dict[File, dict[File, Span]] = {}
        """The files that each file uses, each with the first `#using` that names it."""
        self._definers: dict[tuple[bool, str], dict[Path, Span]] | None = None
        self._follow(self.all[0])
        self._find_externs()
        self._report_cycles()

    def _follow(self, first: File) -> None:
        pending = deque([first])
        while pending:
            file = pending.popleft()
            for named in file.tree.imports:
                try:
                    pending += self._import(file, named)
                except InputError as error:
                    if named.is_using:
                        user = f", which {quote(file.path.name)} uses," if file.path else ""
                        message = f"{quote(named.name)}{user} cannot be read. {error} {_UNKNOWN}"
                        span, subject = named.span.in_file(file.source), f"file {named.name}"
                        related = [Related("It is named here.", span)] if file.path else []
                        self.findings.append(assumption(message, file.entry or span, subject, related))

    def _import(self, file: File, named: Import) -> list[File]:
        """Returns the imported file, unless it was read before."""
        if self._path is None:
            raise InputError("This text is not saved, so there is no folder to look in.")
        name = named.name.replace("\\", "/")
        if not named.is_using:
            stem, suffix = os.path.splitext(name)  # noqa: PTH122 (a Path refuses to change an empty name)
            if suffix.lower() not in _HEADERS:
                return []
            name = f"{stem}.tdl"
        places = [absolute(folder / name) for folder in ((file.path or self._path).parent, self._path.parent)]
        known = self._by_path.get(real_name(places[0]))
        path = places[0] if known else next(filter(self._tracker.exists, places), places[0])
        known = known or self._by_path.get(real_name(path))
        used = known or self._add(path, file.group, file.entry or named.span)
        if file.path is None:
            self.imports[named.span] = path
        if named.is_using:
            self._uses.setdefault(file, {}).setdefault(used, named.span.in_file(file.source))
        return [] if known else [used]

    def _add(self, path: Path, group: int, entry: Span) -> File:
        file = self._by_path[real_name(path)] = self._file(path, group, entry)
        self.all.append(file)
        return file

    def _file(self, path: Path, group: int = 0, entry: Span | None = None) -> File:
        return File(self._tracker.parsed(path, parse), self._tracker.read(path), group, entry)

    def _find_externs(self) -> None:
        defined: set[tuple[bool, str]] = set()
        counted = 0
        for file in self.all:  # It grows meanwhile.
            for declaration in file.declarations:
                if not declaration.is_extern or self._path is None:
                    continue
                defined.update(name for new in self.all[counted:] for name in _defined_in(new))
                counted = len(self.all)
                if _name(declaration) in defined:
                    continue
                definers = self._folder_definers(self._path).get(_name(declaration), {})
                if len(definers) > 1:
                    self.ambiguous[declaration.name] = list(definers.values())
                elif definers:
                    [path] = definers
                    self._follow(self._add(path, len(self.all), file.entry or declaration.name_span))

    def _folder_definers(self, own: Path) -> dict[tuple[bool, str], dict[Path, Span]]:
        if self._definers is None:
            self._definers = {}
            for path in [source.path for source in self._tracker.neighbours(own, ".tdl")]:
                for name, span in _defined_in(self._file(path)).items():
                    self._definers.setdefault(name, {})[path] = span
        return self._definers

    def _report_cycles(self) -> None:
        try:
            TopologicalSorter(self._uses).prepare()
        except CycleError as error:
            circle: list[File] = error.args[1][:0:-1]  # It lists each file before the one that uses it.
            first = circle.index(min(circle, key=self.all.index))
            circle = circle[first:] + circle[:first]
            names = [quote((each.path or self._path or Path()).name) for each in circle]
            what = f"{listed(names)} use each other in a circle" if names[1:] else f"{names[0]} uses itself"
            message = f"{what}. Each file is read only once. Use 'extern' to break the circle."
            spans = [self._uses[user][used] for user, used in pairwise([*circle, circle[0]])]
            entry = circle[-1].entry or spans[-1]
            related = (Related("The circle goes through here.", span) for span in spans if span != entry)
            self.findings.append(assumption(message, entry, f"circle {' '.join(names)}", related))


def _name(declaration: Declaration) -> tuple[bool, str]:
    return declaration.kind == "exception", declaration.name


def _defined_in(file: File) -> dict[tuple[bool, str], Span]:
    defined = (d for d in file.declarations if d.is_task or (d.kind == "exception" and not d.is_extern))
    return {_name(declaration): declaration.name_span for declaration in defined}
