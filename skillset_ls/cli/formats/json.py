"""The JSON report, for scripts."""

import json
from collections.abc import Iterable
from pathlib import PurePath
from typing import TextIO

from skillset_ls.api import Diagnostic, Edit, Fix, Related, TraceStep
from skillset_ls.cli.outcome import Failure, Outcome
from skillset_ls.registry import language_of

Json = dict[str, object]


def write(outcomes: Iterable[Outcome], stream: TextIO) -> None:
    files: list[Json] = []
    skipped: list[Json] = []
    for outcome in outcomes:
        if isinstance(outcome, Failure) and outcome.is_skip:
            skipped.append({"path": outcome.path, "reason": outcome.message})
        else:
            files.append(_file(outcome))
    report = {"version": 1, "files": files, **({"skipped": skipped} if skipped else {})}
    print(json.dumps(report, indent=2), file=stream)


def _file(outcome: Outcome) -> Json:
    if isinstance(outcome, Failure):
        language = language_of(PurePath(outcome.path))
        return {
            "path": outcome.path,
            "language": language.name if language else None,
            "error": outcome.message,
            "diagnostics": [],
            "models": [],
        }
    return {
        "path": outcome.path,
        "language": outcome.language,
        "diagnostics": [_diagnostic(diagnostic) for diagnostic in outcome.diagnostics],
        "models": [{"name": m.name, "complete": m.complete, **m.fields} for m in outcome.models],
    }


def _diagnostic(diagnostic: Diagnostic) -> Json:
    return {
        "code": diagnostic.code,
        "severity": diagnostic.severity.value,
        "message": diagnostic.message,
        **_location(diagnostic),
        "related": [{"message": r.message, **_location(r)} for r in diagnostic.related],
        "trace": [_step(step) for step in diagnostic.trace],
        **({} if diagnostic.loop_start is None else {"loop_start": diagnostic.loop_start}),
        "fixes": [_fix(fix) for fix in diagnostic.fixes],
    }


def _step(step: TraceStep) -> Json:
    return {
        "step": step.step,
        **_location(step),
        "description": step.description,
        "changes": [{"name": c.name, "before": c.before, "after": c.after} for c in step.changes],
    }


def _fix(fix: Fix) -> Json:
    edits = [{**_location(edit), "new_text": edit.new_text} for edit in fix.edits]
    return {"title": fix.title, "preferred": fix.preferred, "edits": edits}


def _location(item: Diagnostic | Related | TraceStep | Edit) -> Json:
    where: Json = {"range": {"start": item.range.start._asdict(), "end": item.range.end._asdict()}}
    return {"path": item.path, **where} if item.path else where
