"""The nets, errors and comments that are read from one text."""

from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.languages.nets.draft import Comment
from skillset_ls.languages.nets.pnml.reader import read_pnml
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.tina.reader import read_tina

Format = Literal["pnml", "tina"]


class Document(NamedTuple):
    text: str
    findings: tuple[Finding, ...]
    """The errors, in text order."""
    nets: tuple[LocatedNet, ...]
    comments: tuple[Comment, ...]


def read_document(text: str, language: Format) -> Document:
    """Never fails."""
    problems = Problems()
    nets, comments = (read_pnml if language == "pnml" else read_tina)(text, problems)
    findings = sorted(problems.findings, key=lambda finding: finding.span)
    return Document(text, tuple(findings), tuple(nets), tuple(comments))
