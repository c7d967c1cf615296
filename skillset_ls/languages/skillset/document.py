"""The front end: from text to models, with the syntax and name findings."""

from dataclasses import dataclass, field

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.properties.reading import Property, claims_among, read_properties
from skillset_ls.languages.skillset.resolve.skillsets import Resolution, ResolvedSkillset, resolve
from skillset_ls.languages.skillset.syntax.findings import foreign_finding, syntax_findings
from skillset_ls.languages.skillset.syntax.parser import parse
from skillset_ls.languages.skillset.syntax.tree import Tree

__all__ = ["Document", "ResolvedSkillset", "read_document"]


@dataclass(frozen=True, slots=True)
class Document:
    text: str
    findings: tuple[Finding, ...]
    """The syntax and name errors, in text order."""
    skillsets: tuple[ResolvedSkillset, ...]
    tree: Tree = field(repr=False)
    resolution: Resolution | None = field(repr=False)
    """Kept for the next version to reuse."""
    properties: tuple[tuple[Property, ...], ...] = ()
    """The properties of each skillset. An error in one does not keep its skillset from being checked."""
    formula_comments: tuple[tuple[Property, ...], ...] = ()
    """The same as they were written, with the `@fair` comments."""


def read_document(text: str, previous: Document | None = None) -> Document:
    """Never raises. Declarations that are unchanged since `previous` keep their nodes and model objects."""
    tree = parse(text, previous.tree if previous else None)
    errors = syntax_findings(tree)
    if foreign := foreign_finding(tree, errors):
        return Document(text, (foreign,), (), tree, None)
    resolution = resolve(tree, previous.resolution if previous else None)
    comments, mistakes = read_properties(tree, resolution.skillsets)
    properties = tuple(map(claims_among, comments, resolution.skillsets))
    findings = sorted([*errors, *resolution.findings, *mistakes], key=lambda finding: finding.span)
    return Document(text, tuple(findings), resolution.skillsets, tree, resolution, properties, comments)
