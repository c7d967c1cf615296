"""SARIF 2.1.0, for code-scanning services and viewers."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO
from urllib.parse import quote

from skillset_ls import __version__
from skillset_ls.api import Diagnostic, FileResult, Fix, Range, Related, Severity, TraceStep
from skillset_ls.cli.formats.phrases import step_text
from skillset_ls.cli.outcome import Failure, Outcome, without_repeats
from skillset_ls.diagnostics.rules import INCOMPLETE, RULES

Json = dict[str, object]

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_ROOT = "%SRCROOT%"
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}


def write(outcomes: Iterable[Outcome], stream: TextIO) -> None:
    seen = list(outcomes)
    files = [outcome for outcome in seen if isinstance(outcome, FileResult)]
    failures = [outcome for outcome in seen if isinstance(outcome, Failure)]
    cut_short = any(d.rule == INCOMPLETE for file in files for d in file.diagnostics)
    invocation = {
        "executionSuccessful": all(failure.is_skip for failure in failures) and not cut_short,
        "toolExecutionNotifications": [_notification(failure) for failure in failures],
    }
    run = {
        "tool": {"driver": {"name": "skillset-ls", "version": __version__, "rules": _rules()}},
        "invocations": [invocation],
        "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(d, file.path) for file, new in without_repeats(files) for d in new],
    }
    print(json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2), file=stream)


def _rules() -> list[Json]:
    return [
        {
            "id": rule.code,
            "shortDescription": _message(rule.meaning),
            "fullDescription": _message(rule.meaning),
            "help": _message(rule.meaning),
            "defaultConfiguration": {"level": _level(rule.severity)},
        }
        for rule in RULES.values()
    ]


def _notification(failure: Failure) -> Json:
    location = {"physicalLocation": {"artifactLocation": _artifact(failure.path)}}
    level = "note" if failure.is_skip else "error"
    return {"level": level, "message": _message(failure.message), "locations": [location]}


def _result(diagnostic: Diagnostic, checked: str) -> Json:
    def location(item: Diagnostic | Related | TraceStep, message: str | None = None) -> Json:
        artifact = _artifact(item.path or checked)
        place: Json = {"physicalLocation": {"artifactLocation": artifact, "region": _region(item.range)}}
        return place if message is None else {**place, "message": _message(message)}

    result: Json = {
        "ruleId": diagnostic.code,
        "ruleIndex": list(RULES).index(diagnostic.code),
        "level": _level(diagnostic.severity),
        "message": _message(diagnostic.message),
        "locations": [location(diagnostic)],
    }
    if diagnostic.related:
        result["relatedLocations"] = [
            {"id": number, **location(related, related.message)}
            for number, related in enumerate(diagnostic.related, 1)
        ]
    if diagnostic.trace:
        steps = [
            {"location": location(step, step_text(diagnostic, index))}
            for index, step in enumerate(diagnostic.trace)
        ]
        result["codeFlows"] = [{"threadFlows": [{"locations": steps}]}]
    if diagnostic.fixes:
        result["fixes"] = [_fix(fix, checked) for fix in diagnostic.fixes]
    return result


def _fix(fix: Fix, checked: str) -> Json:
    by_file: dict[str, list[Json]] = {}
    for edit in fix.edits:
        replacement: Json = {"deletedRegion": _region(edit.range), "insertedContent": {"text": edit.new_text}}
        by_file.setdefault(edit.path or checked, []).append(replacement)
    changes = [{"artifactLocation": _artifact(path), "replacements": each} for path, each in by_file.items()]
    return {"description": _message(fix.title), "artifactChanges": changes}


def _artifact(path: str) -> Json:
    real = Path(os.path.realpath(path))
    if not real.is_relative_to(Path.cwd()):
        return {"uri": real.as_uri()}
    return {"uri": quote(os.fsencode(real.relative_to(Path.cwd()).as_posix())), "uriBaseId": _ROOT}


def _region(where: Range) -> Json:
    start, end = where
    return {
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    }


def _level(severity: Severity) -> str:
    return _LEVELS.get(severity, "note")


def _message(text: str) -> Json:
    # In a SARIF message a single brace belongs to a placeholder.
    return {"text": text.replace("{", "{{").replace("}", "}}")}
