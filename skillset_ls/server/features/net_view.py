"""The requests behind a net view and a trace stepper. The client only draws what they answer."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from lsprotocol import types

from skillset_ls.budget import LimitReached
from skillset_ls.language.insight import CheckResults, Insight
from skillset_ls.language.view import Choice, Drawing, Frame, NetView, ViewableModel
from skillset_ls.petri.unfold import TooManyTransitions
from skillset_ls.petri.writers import WRITERS, warning_for
from skillset_ls.server.document import Document
from skillset_ls.server.positions import Text, range_json
from skillset_ls.server.queries import RequestFailed
from skillset_ls.server.server import Server
from skillset_ls.server.sources import Source, Sources
from skillset_ls.text.spans import Span

Json = dict[str, Any]
Answer = TypeVar("Answer")

_FACT_WAITS = 40
_FACT_WAIT_SECONDS = 0.05


class _Target(NamedTuple):
    document: Document
    version: int
    text: Text
    insight: Insight
    models: Sequence[ViewableModel]
    sources: Sources

    def results(self) -> CheckResults:
        checked = self.document.verdict.current if self.document.text is self.text else None
        return CheckResults(checked.models, checked.facts) if checked else CheckResults((), {})

    def chosen(self, name: str | None, offset: int | None = None) -> ViewableModel | None:
        if name is not None:
            known = *self.models, *self.insight.imported_models(), *self.insight.advisory_models()
            return next((model for model in known if model.name == name), None)
        before = [model for model in self.models if offset is not None and model.extent.start <= offset]
        return before[-1] if before else next(iter(self.models), None)

    def located(self, span: Span | None, **fields: object) -> Json:
        if span is None:
            return fields
        location = self.sources.location(Source(self.document.uri, self.version, self.text), span)
        return fields | {"range": range_json(location.range, location.uri if span.file else None)}


def register(server: Server) -> None:
    server.feature("skillset-ls/net")(net)
    server.feature("skillset-ls/step")(step)
    server.feature("skillset-ls/export")(export)


async def net(server: Server, params: Any) -> Json | None:
    target = await _target(server, params)
    if target is None:
        return None
    at = getattr(params, "position", None)
    offset = target.text.offset(types.Position(at.line, at.character)) if at else None
    model = target.chosen(getattr(params, "model", None), offset)
    if model is None:
        return None
    steps, wanted = _names(params, "steps"), _names(params, "parts")

    def draw() -> tuple[NetView, Drawing]:
        view = target.insight.view(model.model, target.results())
        known = {part.id for part in view.groups}
        if steps and not wanted:
            return view, view.drawing(view.groups_for_trace(steps), steps)
        return view, view.drawing(
            [id for id in wanted if id in known] or view.groups_for_cursor(offset), steps
        )

    view, drawing = await _in_thread(draw)
    if drawing.missing and await _fetched(server, target, drawing):
        view, drawing = await _in_thread(draw)
    return _drawn(target, model, view, drawing)


async def step(server: Server, params: Any) -> Json | None:
    target = await _target(server, params)
    model = target.chosen(getattr(params, "model", None)) if target else None
    if target is None or model is None:
        return None
    steps = _names(params, "steps")
    frames = await _in_thread(lambda: target.insight.view(model.model, target.results()).frames(steps))
    answer: Json = {
        "version": target.version,
        "frames": [
            _frame(target, frame, before) for before, frame in zip([None, *frames], frames, strict=False)
        ],
    }
    if len(frames) <= len(steps):
        answer["error"] = f"Step {len(frames)}, '{steps[len(frames) - 1]}', cannot fire in the present text."
    return answer


async def export(server: Server, params: Any) -> Json:
    target = await _target(server, params)
    if target is None or not target.models:
        raise RequestFailed("There is no model without errors to export.")
    write = WRITERS.get(getattr(params, "format", ""))
    if write is None:
        raise RequestFailed(f"The format must be one of {', '.join(WRITERS)}.")
    names, name = [model.name for model in target.models], getattr(params, "model", None)
    model = target.chosen(name)
    if model is None or (name is None and len(names) > 1):
        return {"models": names}
    whole = await _in_thread(lambda: target.insight.view(model.model, target.results()).exported_net())
    if whole is None:
        raise RequestFailed(
            f"The net of '{model.name}' depends on its check. Check the file, and export again."
        )
    net = whole.flat() if getattr(params, "flat", None) else whole
    answer: Json = {"models": names, "text": await _in_thread(lambda: write(net))}
    if warning := warning_for(params.format, net):
        answer["warning"] = warning
    return answer


async def _in_thread(work: Callable[[], Answer]) -> Answer:
    try:
        return await asyncio.to_thread(work)
    except TooManyTransitions as error:
        raise RequestFailed(str(error)) from None
    except LimitReached as limit:
        raise RequestFailed(f"The net cannot be built within {limit}.") from None


async def _target(server: Server, params: Any) -> _Target | None:
    document = server.documents.get(getattr(params, "uri", ""))
    if document is None:
        return None
    snapshot = await server.analyser.current(document)
    if snapshot.analysis is None:
        return None
    insight = snapshot.analysis.insight
    return _Target(
        document, document.version, snapshot.text, insight, insight.viewable_models(), server.sources
    )


def _names(params: Any, field: str) -> list[str]:
    return [str(name) for name in getattr(params, field, None) or ()]


async def _fetched(server: Server, target: _Target, drawing: Drawing) -> bool:
    """Waits a moment for the facts, if there has been a check that can give them."""
    checked = target.document.verdict.current
    topics = [topic for topic in dict.fromkeys(drawing.missing) if checked and topic not in checked.sought]
    if checked is None or not topics or not target.document.is_open:
        return False
    server.facts.fetch(target.document, checked, topics)
    for _ in range(_FACT_WAITS):
        await asyncio.sleep(_FACT_WAIT_SECONDS)
        if all(topic in checked.facts or topic in checked.sought for topic in topics):
            return True
    return False


def _drawn(target: _Target, model: ViewableModel, view: NetView, drawing: Drawing) -> Json:
    def located(node: Any, **more: object) -> Json:
        fields = node._asdict()
        return target.located(fields.pop("span"), **fields, **more)

    shown = set(drawing.shown)
    return {
        "version": target.version,
        "model": model.name,
        "models": [other.name for other in dict.fromkeys([*target.models, model])],
        "checked": not drawing.missing,
        "style": drawing.style,
        "parts": [
            part._asdict() | {"title": part.title, "shown": part.id in shown, "near": part.id in drawing.near}
            for part in view.groups
        ],
        "places": [located(place) for place in drawing.places],
        "transitions": [located(transition, name=transition.id) for transition in drawing.transitions],
        "arcs": [arc._asdict() for arc in drawing.arcs],
        "omitted": [{"step": step, "label": label, "count": count} for step, label, count in drawing.omitted],
    }


def _frame(target: _Target, frame: Frame, before: Frame | None) -> Json:
    def chosen(choice: Choice) -> Json:
        return target.located(choice.span, step=choice.step, description=choice.description, part=choice.part)

    fired = chosen(frame.fired) if frame.fired else {"description": "the initial state"}
    if frame.transition:
        fired["transition"] = frame.transition
    earlier = {(row.kind, row.name, row.value) for row in (before or frame).rows}
    return fired | {
        "marking": dict(frame.marking),
        "state": [
            {**row._asdict(), "changed": (row.kind, row.name, row.value) not in earlier} for row in frame.rows
        ],
        "stuck": list(frame.stuck),
        "isEnd": frame.is_end,
        "enabled": [chosen(choice) for choice in frame.enabled],
    }
