"""SARIF 2.1.0, for code-scanning services and viewers."""

import gzip
import json
import os
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, TextIO
from urllib.parse import quote

from skillset_ls import __version__
from skillset_ls.api import Diagnostic, Fix, Range, Related, Severity, TraceStep
from skillset_ls.cli.formats.phrases import shortened_trace
from skillset_ls.cli.outcome import Failure, Outcome, without_repeats
from skillset_ls.diagnostics.rules import INCOMPLETE, RULES

Json = dict[str, object]

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_ROOT = "%SRCROOT%"
_SEVERITIES = list(Severity)
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}


class Limits(NamedTuple):
    """GitHub refuses a file that passes one of its limits."""

    results: int = 25_000
    steps: int = 1_000
    """For each result. GitHub accepts 10,000, but shows only this many."""
    locations: int = 1_000
    """For each result, its own and the related ones together."""
    zipped_bytes: int = 10_000_000


_GITHUB = Limits()
_TERSE = 20
"""How many steps and locations a result keeps when the file is too large."""


def write(outcomes: Iterable[Outcome], stream: TextIO, limits: Limits = _GITHUB) -> None:
    seen = list(outcomes)
    found = [(d, outcome.path) for outcome, new in without_repeats(seen) for d in new]
    while _is_too_large(text := _log(seen, found, limits), limits.zipped_bytes) and limits.results:
        if limits.steps > _TERSE:
            limits = limits._replace(steps=_TERSE, locations=min(limits.locations, _TERSE))
        else:
            limits = limits._replace(results=min(limits.results, len(found)) // 2)
    print(text, file=stream)


def _is_too_large(text: str, zipped_bytes: int) -> bool:
    return len(text) >= zipped_bytes and len(gzip.compress(text.encode(), compresslevel=1)) >= zipped_bytes


def _log(outcomes: Sequence[Outcome], found: Sequence[tuple[Diagnostic, str]], limits: Limits) -> str:
    """`found` has each diagnostic with the path of the checked file that led to it."""
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    by_severity = sorted(range(len(found)), key=lambda index: _SEVERITIES.index(found[index][0].severity))
    kept = [found[index] for index in sorted(by_severity[: limits.results])]
    cuts = _cuts([diagnostic for diagnostic, _ in kept], len(found), limits)
    is_incomplete = any(diagnostic.rule == INCOMPLETE for diagnostic, _ in found)
    invocation = {
        "executionSuccessful": all(failure.is_skip for failure in failures) and not is_incomplete,
        "toolExecutionNotifications": [
            *map(_notification, failures),
            *({"level": "warning", "message": _message(cut)} for cut in cuts),
        ],
    }
    artifact = cache(_artifact)
    run = {
        "tool": {"driver": {"name": "skillset-ls", "version": __version__, "rules": _rules()}},
        "invocations": [invocation],
        "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(diagnostic, checked, limits, artifact) for diagnostic, checked in kept],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _cuts(kept: Sequence[Diagnostic], total: int, limits: Limits) -> list[str]:
    counts = {
        f"the least severe results are left out: {{:,}} of {total:,}": total - len(kept),
        "long traces lose their middle: {:,}": sum(len(d.trace) > limits.steps for d in kept),
        "long lists of locations are cut: {:,}": sum(len(d.related) >= limits.locations for d in kept),
    }
    cuts = (phrase.format(count) for phrase, count in counts.items() if count)
    return [f"To stay within GitHub's limits, {cut}. --format json has everything." for cut in cuts]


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


def _result(diagnostic: Diagnostic, checked: str, limits: Limits, artifact_of: Callable[[str], Json]) -> Json:
    def location(item: Diagnostic | Related | TraceStep, message: str | None = None) -> Json:
        artifact = artifact_of(item.path or checked)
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
        room = limits.locations - 1
        shown = diagnostic.related if len(diagnostic.related) <= room else diagnostic.related[: room - 1]
        notes = [location(related, related.message) for related in shown]
        if rest := diagnostic.related[len(shown) :]:
            notes.append(location(rest[0], f"... {len(rest):,} more locations, which --format json lists"))
        result["relatedLocations"] = [{"id": number, **note} for number, note in enumerate(notes, 1)]
    if diagnostic.trace:
        steps = [
            {"location": location(diagnostic.trace[index], text)}
            for index, text, _ in shortened_trace(diagnostic, limits.steps)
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
