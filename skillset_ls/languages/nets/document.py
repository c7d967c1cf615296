"""The nets, errors and comments that are read from one text."""

from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.languages.nets.draft import Comment
from skillset_ls.languages.nets.ends import ConfiguredEnd, EndSettler
from skillset_ls.languages.nets.pnml.reader import read_pnml
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.sniffing import is_drawing
from skillset_ls.languages.nets.tina.drawing import read_drawing
from skillset_ls.languages.nets.tina.reader import read_tina

Format = Literal["pnml", "tina"]


class Document(NamedTuple):
    text: str
    configured: tuple[ConfiguredEnd, ...]
    findings: tuple[Finding, ...]
    """The errors, and the warnings about directives, in text order."""
    nets: tuple[LocatedNet, ...]
    comments: tuple[Comment, ...]


def read_document(text: str, language: Format, configured: tuple[ConfiguredEnd, ...] = ()) -> Document:
    """Never fails."""
    problems, ends = Problems(), EndSettler(configured)
    read = read_pnml if language == "pnml" else read_drawing if is_drawing(text) else read_tina
    nets: list[LocatedNet] = []
    comments: list[Comment] = []
    # Each net is finished before the next is read, so that an error counts against its own net only.
    for draft in read(text, problems, comments):
        ends.settle(draft)
        nets.append(draft.finished())
    if nets and not problems.count:
        ends.report_unused(problems, nets[0].site.span)
    findings = sorted(problems.findings, key=lambda finding: finding.span)
    return Document(text, configured, tuple(findings), tuple(nets), tuple(comments))
