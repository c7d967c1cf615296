"""What the C preprocessor makes of a document."""

from dataclasses import dataclass, field
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.genom.model import Name
from skillset_ls.syntax.tree import Token
from skillset_ls.text.spans import SourceFile, Span


class Include(NamedTuple):
    name: Name
    """The included file's name. Its span takes in the quotes."""
    file: SourceFile | None
    """None if it was not found."""


@dataclass
class Preprocessed:
    lexemes: dict[SourceFile | None, list[Token]]
    """The tokens of each file as written."""
    output: list[Token] = field(default_factory=list)
    """A token from a macro's body lies at the macro's use. One from an argument lies where it is written."""
    active_comments: list[Span] = field(default_factory=list)
    """Those with an `@` that no `#if` leaves out, in the order of reading."""
    includes: list[Include] = field(default_factory=list)
    macros: list[Name] = field(default_factory=list)
    """The name of each macro, where it is defined."""
    packages: list[str] = field(default_factory=list)
    """The packages that `#pragma requires` names."""
    provided: list[Name] = field(default_factory=list)
    """The interfaces of `#pragma provides`."""
    errors: list[Finding] = field(default_factory=list)
    is_cut_short: bool = False

    @property
    def missing(self) -> list[Name]:
        return [include.name for include in self.includes if include.file is None]
