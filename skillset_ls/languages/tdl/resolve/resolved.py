"""A task's model, with the way back from its sites to the text."""

from dataclasses import dataclass, field
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.languages.tdl.editing import SiteSyntax
from skillset_ls.languages.tdl.model import Call, Site, Spawn, Task
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.spans import SourceFile, Span


@dataclass(frozen=True, slots=True, eq=False)
class ResolvedTask:
    """Its spans carry its file. Its sites run on into its Resume bodies."""

    model: Task
    errors: tuple[Related, ...]
    """With any error, the model may lack statements and is not checked."""
    name_span: Span
    extent: Span
    tree: Tree = field(repr=False)
    places: tuple[SiteSyntax, ...] = field(repr=False)
    """Where each site is written, indexed by site."""

    @property
    def is_error_free(self) -> bool:
        return not self.errors

    @property
    def file(self) -> SourceFile | None:
        """None for a task of the document itself."""
        return self.extent.file

    def span(self, site: Site | None) -> Span:
        """What to underline: a constraint, `spawn name`, a called name or a keyword; for None, its name."""
        if site is None:
            return self.name_span
        place = self.places[site]
        return place.span.shifted(place.offset).in_file(self.file)

    def statement_span(self, site: Site) -> Span:
        """The statement that the site is, or lies in. For a constraint on the definition, the definition."""
        place = self.places[site]
        return place.statement.span.shifted(place.offset).in_file(self.file)


class EntryPoint(NamedTuple):
    """A spawn or a task call in plain C++."""

    function: str
    statement: Spawn | Call
    """Its sites count within the function."""
    span: Span
