"""SARIF 2.1.0, for code-scanning services and viewers."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO
from urllib.parse import quote

from skillset_ls import __version__
from skillset_ls.api import Diagnostic, FileResult, Fix, Range, Severity
from skillset_ls.cli.formats.phrases import step_text
from skillset_ls.cli.outcome import Failure, Outcome
from skillset_ls.diagnostics.rules import INCOMPLETE, RULES

Json = dict[str, object]

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_ROOT = "%SRCROOT%"
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}


def write(outcomes: Iterable[Outcome], stream: TextIO) -> None:
    seen = list(outcomes)
    files = [outcome for outcome in seen if isinstance(outcome, FileResult)]
    failures = [outcome for outcome in seen if isinstance(outcome, Failure)]
    cut_short = any(d.code == INCOMPLETE.code for file in files for d in file.diagnostics)
    invocation = {
        "executionSuccessful": not failures and not cut_short,
        "toolExecutionNotifications": [_notification(failure) for failure in failures],
    }
    run = {
        "tool": {"driver": {"name": "skillset-ls", "version": __version__, "rules": _rules()}},
        "invocations": [invocation],
        "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(d, _artifact(file.path)) for file in files for d in file.diagnostics],
    }
    print(json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2), file=stream)


def _rules() -> list[Json]:
    return [
        {
            "id": name,
            "shortDescription": _message(code.meaning),
            "fullDescription": _message(code.meaning),
            "help": _message(code.meaning),
            "defaultConfiguration": {"level": _level(code.severity)},
        }
        for name, code in RULES.items()
    ]


def _notification(failure: Failure) -> Json:
    location = {"physicalLocation": {"artifactLocation": _artifact(failure.path)}}
    return {"level": "error", "message": _message(failure.message), "locations": [location]}


def _result(diagnostic: Diagnostic, artifact: Json) -> Json:
    def location(where: Range, message: str | None = None) -> Json:
        place: Json = {"physicalLocation": {"artifactLocation": artifact, "region": _region(where)}}
        return place if message is None else {**place, "message": _message(message)}

    result: Json = {
        "ruleId": diagnostic.code,
        "ruleIndex": list(RULES).index(diagnostic.code),
        "level": _level(diagnostic.severity),
        "message": _message(diagnostic.message),
        "locations": [location(diagnostic.range)],
    }
    if diagnostic.related:
        result["relatedLocations"] = [
            {"id": number, **location(related.range, related.message)}
            for number, related in enumerate(diagnostic.related, 1)
        ]
    if diagnostic.trace:
        steps = [
            {"location": location(step.range, step_text(diagnostic, index))}
            for index, step in enumerate(diagnostic.trace)
        ]
        result["codeFlows"] = [{"threadFlows": [{"locations": steps}]}]
    if diagnostic.fixes:
        result["fixes"] = [_fix(fix, artifact) for fix in diagnostic.fixes]
    return result


def _fix(fix: Fix, artifact: Json) -> Json:
    replacements = [
        {"deletedRegion": _region(edit.range), "insertedContent": {"text": edit.new_text}}
        for edit in fix.edits
    ]
    change = {"artifactLocation": artifact, "replacements": replacements}
    return {"description": _message(fix.title), "artifactChanges": [change]}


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
