"""Resolves a document together with the files that it reaches."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, SYNTAX_ERROR, Severity
from skillset_ls.languages.tdl.editing import SiteSyntax
from skillset_ls.languages.tdl.model import Task
from skillset_ls.languages.tdl.resolve.assumptions import assumptions
from skillset_ls.languages.tdl.resolve.body import BodyReader, SharedTables
from skillset_ls.languages.tdl.resolve.cpp_functions import RESUME_PREFIX, Helpers
from skillset_ls.languages.tdl.resolve.declarations import TASK_KINDS, Declaration, File
from skillset_ls.languages.tdl.resolve.imports import Imports
from skillset_ls.languages.tdl.resolve.names import Names
from skillset_ls.languages.tdl.resolve.problems import Suggester
from skillset_ls.languages.tdl.resolve.resolved import EntryPoint, ResolvedTask
from skillset_ls.languages.tdl.resolve.uses import Name, Use
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.english import quote
from skillset_ls.text.files import FileTracker

MAX_OVERLOADS = 50

_MOST_BASES = 100


class Resolution:
    def __init__(
        self, tree: Tree, path: Path | None, tracker: FileTracker, earlier: Iterable[Task] = ()
    ) -> None:
        self.files = Imports(tree, path, tracker)
        files = self.files.all
        self.names = Names(files)
        self.uses: list[Use] = []
        """The declarations and uses of names, in every file."""
        self.tasks: list[ResolvedTask] = []
        self.exceptions: dict[str, str | None] = {}
        self.choices: dict[int, list[str]] = {}
        """What a constraint can name, by the offset of each of the document's own bodies."""
        self.findings = list(self.files.findings)
        self._tables = SharedTables(self.names, Helpers(files, self.names), Suggester(), self.uses)
        self._earlier = {task.key: task for task in earlier}
        self.entry_points: list[EntryPoint] = []
        """Where the document's plain C++ starts tasks."""
        for file in files:
            self._read(file)
        self.findings += assumptions(self.uses, self.files, self.names, self._tables.suggester)

    def _read(self, file: File) -> None:
        clashes = dict(_clashes(file))
        if file.path is None:
            self.findings += clashes.values()
        defined = {declaration.path for declaration in file.declarations if declaration.is_task}
        read: set[tuple[str, ...]] = set()
        resumes = defaultdict(list)
        for declaration in file.declarations:
            if declaration.kind == "resume" and not declaration.is_extern:
                resumes[declaration.path].append(declaration)
        for declaration in file.declarations:
            self._declare(declaration)
            if declaration.is_task:
                clash, is_first = clashes.get(declaration), declaration.path not in read
                read.add(declaration.path)
                self._task(declaration, [] if clash else resumes[declaration.path], clash, is_first)
            elif declaration.kind == "function":
                self._function(declaration)
            elif declaration.kind == "exception":
                self._exception(declaration)
            elif declaration.kind == "resume" and declaration.path not in defined:
                reader = BodyReader(declaration, self._tables, [], in_handler=True)
                reader.task()
                self._finish(declaration, reader)

    def _declare(self, declaration: Declaration) -> None:
        if declaration.kind != "function":
            name = Name("exception" if declaration.kind == "exception" else "task", declaration.name)
            self.uses.append(Use(name, declaration.name_span, "declaration", declaration))
        for word in declaration.placed.piece.library_words:
            resumed = word.text.removeprefix(RESUME_PREFIX)
            if resumed != word.text and (tasks := self.names.tasks.find(resumed, declaration)):
                span = declaration.at(word.span._replace(start=word.end - len(resumed)))
                self.uses.append(Use(Name("task", tasks[0].name), span, "mention", declaration, tuple(tasks)))

    def _task(
        self, declaration: Declaration, resumes: list[Declaration], clash: Finding | None, is_first: bool
    ) -> None:
        places: list[SiteSyntax] = []
        in_handler = declaration.kind == "handler"
        reader = BodyReader(declaration, self._tables, places, in_handler=in_handler)
        constraints, body = reader.task()
        errors = [Related(clash.message, clash.span), *clash.related] if clash else []
        errors += self._finish(declaration, reader)
        # Overloads share their Resumes, whose names and findings count once.
        tables = self._tables if is_first else self._tables._replace(uses=[])
        bodies = []
        for resume in resumes:
            other = BodyReader(resume, tables, places, in_handler=in_handler)
            bodies.append(other.task()[1])
            errors += self._finish(resume, other, is_reported=is_first)
        kind = TASK_KINDS[declaration.kind]
        task = Task(declaration.key, declaration.name, kind, constraints, body, tuple(bodies), reader.handles)
        if (earlier := self._earlier.get(task.key)) and earlier == task:
            task = earlier
        file = declaration.file
        extent = declaration.placed.span.in_file(file.source)
        self.tasks.append(
            ResolvedTask(task, tuple(errors), declaration.name_span, extent, file.tree, tuple(places))
        )

    def _function(self, function: Declaration) -> None:
        reader = BodyReader(function, self._tables, [], in_handler=False)
        starts = reader.function()
        self._finish(function, reader)
        if function.file.path is None:
            self.entry_points += (EntryPoint(function.name, *start) for start in starts)

    def _exception(self, declaration: Declaration) -> None:
        base = None
        if node := declaration.node.child("base"):
            reader = BodyReader(declaration, self._tables, [], in_handler=False)
            base = reader.exception(node.children[1].text, node.children[1].tokens[-1].span)
        if self.exceptions.get(declaration.name) is None and not self._descends(base, declaration.name):
            self.exceptions[declaration.name] = base
        self.exceptions.setdefault(declaration.name, None)

    def _descends(self, name: str | None, ancestor: str) -> bool:
        """C++ rejects a circle of bases, and leaving it out lets every walk up them end."""
        for _ in range(_MOST_BASES):
            if name is None or name == ancestor:
                return name is not None
            name = self.exceptions.get(name)
        return True

    def _finish(
        self, declaration: Declaration, reader: BodyReader, *, is_reported: bool = True
    ) -> list[Related]:
        """Returns its errors. After a syntax error, a name may seem unknown that was only skipped."""
        syntax_errors, found = declaration.placed.piece.errors, reader.problems.findings
        found = [] if syntax_errors else [each for each in found if each.rule == SYNTAX_ERROR] or found
        if declaration.file.path is None and is_reported:
            self.choices[declaration.placed.span.start] = reader.units.choices
            self.findings += found
        errors = [Related(error.message, declaration.at(error.span)) for error in syntax_errors]
        return errors + [Related(f.message, f.span) for f in found if f.severity is Severity.ERROR]


def _clashes(file: File) -> Iterator[tuple[Declaration, Finding]]:
    seen: dict[tuple[bool, tuple[str, ...]], Declaration] = {}
    count: Counter[Declaration] = Counter()
    for declaration in file.declarations:
        is_exception = declaration.kind == "exception" and not declaration.is_extern
        if not (declaration.is_task or is_exception) or declaration.placed.piece.errors:
            continue
        first = seen.setdefault((is_exception, declaration.path), declaration)
        count[first] += 1
        name = quote(declaration.name)
        if first.kind != declaration.kind:
            message = f"{name} is already a {first.kind.capitalize()}. Tasks of one name must be of one kind."
        elif is_exception and first is not declaration:
            message = f"The exception {name} is declared twice. Rename or remove one."
        elif count[first] > MAX_OVERLOADS:
            message = f"{name} has more overloads than the limit of {MAX_OVERLOADS}."
        else:
            continue
        related = (Related("The first is here.", first.name_span),)
        subject = declaration.key or f"exception {declaration.name}"
        yield (
            declaration,
            Finding(DUPLICATE_NAME, message, declaration.name_span, related, subject=subject),
        )
