"""Writes a finding as the protocol's diagnostic."""

from collections.abc import Iterator, Sequence
from functools import cache

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.diagnostics.findings import LOOP_MARK, Finding, Related
from skillset_ls.diagnostics.rules import Rule, Severity
from skillset_ls.explanations import explanation_file
from skillset_ls.language.declaration import Language
from skillset_ls.server.document import path_of
from skillset_ls.server.sources import Source, Sources
from skillset_ls.text.spans import Span

SOURCE = "skillset-ls"
MOST_NOTES_IN_MESSAGE = 30

_UNNECESSARY = types.DiagnosticTag.Unnecessary
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFORMATION: types.DiagnosticSeverity.Information,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}


def diagnostics_of(
    finding: Finding,
    own: Source,
    dead_code: Sequence[Span],
    sources: Sources,
    can: types.ClientCapabilities,
    language: Language,
) -> Iterator[types.Diagnostic]:
    """The finding itself, then hints that fade the rest of its dead code, so that its squiggle stays small.

    `own` is the document whose analysis gave the finding, and `can` what the client supports.
    """
    home = sources.of(own, finding.span)
    tags = get_capability(can, "text_document.publish_diagnostics.tag_support.value_set") or ()
    faded = [span for span in dead_code if _UNNECESSARY in tags and span.file == finding.span.file]
    link = explanation_uri(finding.rule, language)
    has_links = get_capability(can, "text_document.publish_diagnostics.code_description_support")
    diagnostic = types.Diagnostic(
        range=home.range(finding.span),
        message=finding.message,
        severity=_SEVERITIES[finding.severity],
        code=finding.code,
        code_description=types.CodeDescription(link) if link and has_links else None,
        source=SOURCE,
        tags=[_UNNECESSARY] if any(span.covers(finding.span) for span in faded) else None,
    )
    notes = [
        types.DiagnosticRelatedInformation(sources.location(own, note.span), note.message)
        for note in _notes(finding)
    ]
    if get_capability(can, "text_document.publish_diagnostics.related_information"):
        diagnostic.related_information = notes or None
    else:
        diagnostic.message = "\n".join([finding.message, *_as_lines(notes, home.uri)])
    yield diagnostic
    for span in faded:
        if span != finding.span:
            yield types.Diagnostic(
                range=home.range(span),
                message="This never fires.",
                severity=types.DiagnosticSeverity.Hint,
                code=finding.code,
                source=SOURCE,
                tags=[_UNNECESSARY],
            )


@cache
def explanation_uri(rule: Rule, language: Language) -> str | None:
    file = explanation_file(rule, language)
    return file.as_uri() if file else None


def _notes(finding: Finding) -> list[Related]:
    steps = (
        Related(f"{number}. {step.summary}{LOOP_MARK * (number - 1 == finding.loop_start)}", step.span)
        for number, step in enumerate(finding.trace, 1)
    )
    return [*finding.related, *steps]


def _as_lines(notes: Sequence[types.DiagnosticRelatedInformation], home_uri: str) -> Iterator[str]:
    for note in notes[:MOST_NOTES_IN_MESSAGE]:
        file = "" if note.location.uri == home_uri else f"{path_of(note.location.uri).name}, "
        yield f"{note.message} ({file}line {note.location.range.start.line + 1})"
    if len(notes) > MOST_NOTES_IN_MESSAGE:
        yield f"... and {len(notes) - MOST_NOTES_IN_MESSAGE} more, which `skillset-ls check` lists"
