"""The request behind the Gantt chart of a finding's schedule."""

from typing import Any

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.gantt import USUAL_WIDTH, gantt_svg
from skillset_ls.server.positions import range_json
from skillset_ls.server.queries import RequestFailed
from skillset_ls.server.server import Server
from skillset_ls.server.sources import source_of

_MOST_WIDTH, _MOST_ZOOM = 10_000, 1024


def register(server: Server) -> None:
    server.feature("skillset-ls/schedule")(schedule)


def schedule_id(finding: Finding) -> str:
    """It has no position in it, so it finds the finding again after an edit."""
    return f"{finding.code} {finding.subject or (finding.schedule and finding.schedule.subject)}"


async def schedule(server: Server, params: Any) -> dict[str, Any] | None:
    """That of the named finding, or else of the one nearest to the line."""
    width = _number(params, "width", USUAL_WIDTH, _MOST_WIDTH)
    zoom = _number(params, "zoom", 1, _MOST_ZOOM)
    document = server.documents.get(getattr(params, "uri", ""))
    if document is None:
        return None
    await server.analyser.current(document)
    line = getattr(params, "line", None) or 0
    placed = sorted(server.diagnostics.placed_in(document), key=lambda p: abs(p.range.start.line - line))
    owned = [*((each.owner, each.finding) for each in placed), *((document, f) for f in document.findings)]
    found = {
        schedule_id(finding): (owner, finding, finding.schedule)
        for owner, finding in owned
        if finding.schedule
    }
    id = getattr(params, "finding", None) or next(iter(found), "")
    if id not in found:
        return None
    owner, finding, chosen = found[id]
    locations = {bar.span: server.sources.location(source_of(owner), bar.span) for bar in chosen.bars}
    return {
        "finding": id,
        "findings": [{"id": key, "title": found[key][2].title} for key in sorted(found)],
        "subject": chosen.subject,
        "message": finding.message,
        "svg": gantt_svg(chosen, width, zoom),
        "ranges": [range_json(at.range, at.uri) for bar in chosen.bars for at in [locations[bar.span]]],
    }


def _number(params: Any, field: str, default: float, most: int) -> float:
    value = getattr(params, field, None)
    if value is None:
        return default
    if not isinstance(value, int | float) or not 1 <= value <= most:
        raise RequestFailed(f"'{field}' must be a number from 1 to {most:,}.")
    return value
