"""The front end: from text to models, with the findings that need no state space."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.tdl.resolve.cpp_functions import Interventions, interventions_in
from skillset_ls.languages.tdl.resolve.resolution import Resolution
from skillset_ls.languages.tdl.resolve.resolved import EntryPoint, ResolvedTask
from skillset_ls.languages.tdl.syntax.findings import foreign_finding, syntax_findings
from skillset_ls.languages.tdl.syntax.parser import parse
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.files import FileTracker, absolute

__all__ = ["Document", "ResolvedTask", "read_document"]


@dataclass(frozen=True, slots=True, eq=False)
class Document:
    text: str
    path: Path | None
    findings: tuple[Finding, ...]
    """In text order."""
    tasks: tuple[ResolvedTask, ...]
    imported: tuple[ResolvedTask, ...]
    exceptions: Mapping[str, str | None]
    """The base class of each exception. The bases never form a cycle."""
    entry_points: tuple[EntryPoint, ...]
    interventions: Interventions
    is_foreign: bool
    """The text is not TDL, and has only the finding that says so."""
    tree: Tree = field(repr=False)
    resolution: Resolution = field(repr=False)
    files: FileTracker = field(repr=False)


def read_document(
    text: str, path: Path | None = None, previous: Document | None = None, files: FileTracker | None = None
) -> Document:
    """Never raises. Declarations that are unchanged since `previous` keep their nodes and model objects."""
    path = absolute(path) if path else None
    tree = parse(text, previous.tree if previous else None)
    errors = syntax_findings(tree)
    foreign = foreign_finding(tree, errors)
    files = files or FileTracker(previous.files if previous else None)
    earlier = [task.model for task in previous.resolution.tasks] if previous else []
    resolution = Resolution(parse("") if foreign else tree, path, files, earlier)
    found = {finding.key: finding for finding in reversed(resolution.findings)}.values()
    findings = [foreign] if foreign else sorted([*errors, *found], key=lambda each: (each.span, each.key))
    return Document(
        text,
        path,
        tuple(findings),
        tuple(task for task in resolution.tasks if not task.file),
        tuple(task for task in resolution.tasks if task.file),
        resolution.exceptions,
        tuple(resolution.entry_points),
        interventions_in(resolution.files.all),
        foreign is not None,
        tree,
        resolution,
        files,
    )
