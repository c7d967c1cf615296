"""Finds the open documents that include another, since they know more of it than it does itself."""

from typing import NamedTuple

from skillset_ls.language.insight import Insight
from skillset_ls.server.document import Document
from skillset_ls.server.server import Server


class Includer(NamedTuple):
    document: Document
    insight: Insight
    """Its spans are in the included document."""


async def includers_of(server: Server, included: Document) -> list[Includer]:
    """The last to be opened comes first. There is none while the included document has unsaved changes."""
    name, text, found = included.real_name, included.text, []

    def insight_of(document: Document) -> Insight | None:
        analysis = document.snapshot.analysis if document.snapshot else None
        return analysis.insight.of_included(name, text.value) if analysis and name else None

    for document in reversed([*server.documents.values()]):
        # Only a document that did include it is worth waiting for.
        if document is not included and document.language is included.language and insight_of(document):
            await server.analyser.current(document)
            if insight := insight_of(document):
                found.append(Includer(document, insight))
    return found if included.text is text else []
