import gzip
import io
import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from skillset_ls.api import result_of
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats import sarif, writer
from skillset_ls.cli.outcome import Failure, exit_code_of
from skillset_ls.diagnostics.findings import Change, Finding, Fix, Related, TraceStep
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.text.spans import Edit, SourceFile, Span
from tests.support.command import SOUND, run, write_files

TEXT = "skillset s {\n  skill go { }\n}\n"
GO = Span(21, 23)
FINDING = Finding(
    RULES["blocked-skill"],
    "go is blocked.",
    GO,
    related=(Related("It is declared here.", Span(9, 10)),),
    trace=(TraceStep("go.start", GO, "go starts", (Change("arm", "Free", "Busy"),)),),
    fixes=(Fix("Release arm", (Edit(Span(26, 26), "x "),), preferred=True),),
)


@pytest.fixture(autouse=True)
def plain_environment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)


def result(*findings, text=TEXT, path="a.rl", models=()):
    return result_of(path, "skillset", text, Report(findings, models))


def rendered(name, *outcomes):
    stream = io.StringIO()
    writer(name)(outcomes, stream)
    return stream.getvalue()


def snippet(marked):
    """The source part of the text report, for the range between « and »."""
    span = Span(marked.index("«"), marked.index("»") - 1)
    text = marked.replace("«", "").replace("»", "")
    report = rendered("text", result(Finding(RULES["syntax-error"], "m", span), text=text))
    return report.split("\n\n")[0].split("\n")[3:]


def test_text_shows_every_part_of_a_finding():
    model = ModelReport("s", Span(9, 10), True, {"states": "1200", "blockable_skills": ["go"]})
    assert rendered("text", result(FINDING, models=(model,))).splitlines() == [
        "warning[blocked-skill]: go is blocked.",
        " --> a.rl:2:9",
        "  |",
        "2 |   skill go { }",
        "  |         ^^",
        "  = note: a.rl:1:10: It is declared here.",
        "  = trace: from the initial state",
        "      1. line 2  go starts (arm: Free -> Busy)",
        "  = fix: Release arm",
        "",
        "a.rl: s: 1,200 states; go can be blocked for good",
        "Found 1 warning in 1 file.",
        "'skillset-ls fix' can mend 1 finding.",
    ]


@pytest.mark.parametrize(
    ("marked", "lines"),
    [
        ("\ta «b»", ["1 |     a b", "  |       ^"]),
        ("机e\u0301 «器»", ["1 | 机e\u0301 器", "  |     ^^"]),
        ("\x1b[2J\u202e«b»", ["1 | \\x1b[2J\\u202eb", "  |              ^"]),
        ("a\n«»", ["2 |", "  | ^"]),
        ("«a\r\n»b", ["1 | a", "  | ^"]),
        ("a «b\n  c» d", ["1 | a b", "  |   ^", "2 |   c d", "  |   ^"]),
        ("«a\nb\nc\nd\ne»", ["1 | a", "  | ^", "2 | b", "  | ^", "...", "5 | e", "  | ^"]),
    ],
    ids=["tab", "wide", "controls", "end", "line-end", "two-lines", "many-lines"],
)
def test_carets_sit_under_the_range(marked, lines):
    assert snippet(marked) == lines


def test_a_long_line_is_cut_around_the_range():
    source, carets = snippet("a" * 5000 + "«X»" + "b" * 5000)
    assert len(source) < 140
    assert source.count("...") == 2
    assert source.index("X") == carets.index("^")


def test_many_related_locations_are_counted():
    report = rendered("text", result(replace(FINDING, related=FINDING.related * 40)))
    assert report.count("It is declared here.") == 5
    assert "and 35 more locations" in report


@pytest.mark.parametrize("name", ["text", "json", "sarif", "github"])
def test_no_format_passes_control_characters_on(name):
    outcomes = result(replace(FINDING, message="\x1b[2J"), path="\x1b.rl"), Failure("\x1b.rl", "\x1b")
    assert "\x1b" not in rendered(name, *outcomes)


def test_an_unfinished_model_is_never_an_all_clear():
    model = ModelReport("s", Span(9, 10), False, {"states": str(10**400), "deadlock": None})
    outcome = result(Wording().incomplete(model, "the time limit of 1 s"), models=(model,))
    assert rendered("text", outcome).splitlines()[-2:] == [
        "a.rl: s: about 1.0e+400 states; incomplete",
        "Found nothing so far in 1 file. The check of 1 file is incomplete.",
    ]
    assert exit_code_of(outcome) == exit_code_of(result(models=(model,))) == ExitCode.INCOMPLETE
    assert not json.loads(rendered("sarif", outcome))["runs"][0]["invocations"][0]["executionSuccessful"]


def test_json_has_fixes():
    (diagnostic,) = json.loads(rendered("json", result(FINDING)))["files"][0]["diagnostics"]
    point = {"line": 2, "column": 14}
    edit = {"range": {"start": point, "end": point}, "new_text": "x "}
    assert diagnostic["fixes"] == [{"title": "Release arm", "preferred": True, "edits": [edit]}]


def test_sarif_has_rules_flows_fixes_and_failures(tmp_path):
    outside = tmp_path.parent / "b.rl"
    outcomes = (
        result(replace(FINDING, message="Add '{'."), path="my dir/é#.rl"),
        Failure(str(outside), "Gone."),
    )
    (log,) = json.loads(rendered("sarif", *outcomes))["runs"]
    (found,) = log["results"]
    assert log["columnKind"] == "unicodeCodePoints"
    assert log["tool"]["driver"]["rules"][found["ruleIndex"]]["id"] == found["ruleId"] == "blocked-skill"
    assert found["message"] == {"text": "Add '{{'."}
    assert found["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20dir/%C3%A9%23.rl", "uriBaseId": "%SRCROOT%"},
        "region": {"startLine": 2, "startColumn": 9, "endLine": 2, "endColumn": 11},
    }
    assert found["relatedLocations"][0]["message"]["text"] == "It is declared here."
    (step,) = found["codeFlows"][0]["threadFlows"][0]["locations"]
    assert step["location"]["message"]["text"] == "go starts (arm: Free -> Busy)"
    assert found["fixes"][0]["artifactChanges"][0]["replacements"][0]["insertedContent"] == {"text": "x "}
    (notification,) = log["invocations"][0]["toolExecutionNotifications"]
    assert notification["message"] == {"text": "Gone."}
    assert notification["locations"][0]["physicalLocation"]["artifactLocation"] == {"uri": outside.as_uri()}


def test_github_escapes_messages_and_properties():
    finding = Finding(RULES["guard-always-true"], "100%\r\n::error::x", Span(0, 20))
    assert rendered("github", result(finding, path="a,b:c.rl")).splitlines() == [
        "::notice file=a%2Cb%3Ac.rl,line=1,endLine=2,title=skillset-ls (guard-always-true)"
        "::a,b:c.rl:1:1: 100%25%0D%0A::error::x",
        "Found 1 hint in 1 file.",
    ]


def test_github_paths_start_at_the_repository(tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path.parent))
    assert rendered("github", result(FINDING)).startswith(f"::warning file={tmp_path.name}/a.rl,")


def in_header(path="src/a.rl"):
    """A finding in lib/b.h, with a note in the checked file, and a step and an edit in each file."""
    bad = Span(6, 9, SourceFile(Path("lib/b.h").absolute(), "\n\n\nan bad word\n"))
    steps = TraceStep("one", GO, "one starts"), TraceStep("two", bad, "two starts")
    fix = Fix("Mend", (Edit(bad, "good"), Edit(GO, "run")))
    return result(replace(FINDING, span=bad, trace=steps, fixes=(fix,)), path=path)


def test_text_takes_the_snippet_from_the_file_of_the_finding():
    assert rendered("text", in_header()).splitlines()[1:9] == [
        " --> lib/b.h:4:4",
        "  |",
        "4 | an bad word",
        "  |    ^^^",
        "  = note: src/a.rl:1:10: It is declared here.",
        "  = trace: from the initial state",
        "      1. src/a.rl:2  one starts",
        "      2. lib/b.h:4   two starts",
    ]


def test_another_path_is_written_as_the_checked_one_is(tmp_path):
    for start in "", "./", f"../{tmp_path.name}/", f"{tmp_path}/":
        assert in_header(f"{start}src/a.rl").diagnostics[0].path == f"{start}lib/b.h"


def test_json_has_a_path_only_for_another_file():
    (found,) = json.loads(rendered("json", in_header()))["files"][0]["diagnostics"]
    items = [found, *found["related"], *found["trace"], *found["fixes"][0]["edits"]]
    assert [item.get("path", "-") for item in items] == ["lib/b.h", "-", "-", "lib/b.h", "lib/b.h", "-"]
    assert found["range"]["start"] == {"line": 4, "column": 4}


def test_sarif_and_annotations_name_the_file_of_each_location():
    (found,) = json.loads(rendered("sarif", in_header()))["runs"][0]["results"]
    steps = [step["location"] for step in found["codeFlows"][0]["threadFlows"][0]["locations"]]
    places = [each["physicalLocation"] for each in (*found["locations"], *found["relatedLocations"], *steps)]
    uris = [each["artifactLocation"]["uri"] for each in (*places, *found["fixes"][0]["artifactChanges"])]
    assert uris == ["lib/b.h", "src/a.rl", "src/a.rl", "lib/b.h", "lib/b.h", "src/a.rl"]
    annotation = rendered("github", in_header()).splitlines()[0]
    assert annotation.startswith("::warning file=lib/b.h,line=4,")
    assert "%0Asrc/a.rl:1: It is declared here." in annotation
    assert annotation.endswith("%0A1. src/a.rl:2: one starts%0A2. two starts")


@pytest.mark.parametrize(("name", "times"), [("text", 1), ("github", 1), ("sarif", 1), ("json", 2)])
def test_a_finding_that_two_files_lead_to_is_printed_once(name, times):
    report = rendered(name, in_header(), in_header("./c.rl"))
    assert report.count("go is blocked.") == times
    assert ("Found 1 warning in 2 files." in report) == (name in ("text", "github"))


def test_like_findings_in_two_files_are_both_printed():
    assert rendered("text", result(FINDING), result(FINDING, path="b.rl")).count("go is blocked.") == 2


def sarif_within(limits, *findings):
    """The text, the results, and what the notifications say."""
    stream = io.StringIO()
    sarif.write([result(*findings)], stream, limits)
    (log,) = json.loads(stream.getvalue())["runs"]
    notes = log["invocations"][0]["toolExecutionNotifications"]
    return stream.getvalue(), log["results"], " ".join(note["message"]["text"] for note in notes)


def test_sarif_shortens_a_long_trace_and_many_locations_and_says_so():
    long = replace(FINDING, trace=FINDING.trace * 12_000, related=FINDING.related * 1_000, loop_start=6_000)
    whole = replace(FINDING, trace=FINDING.trace * 1_000, related=FINDING.related * 999)
    _, (cut, kept), notes = sarif_within(sarif.Limits(), long, whole)
    steps = [s["location"]["message"]["text"] for s in cut["codeFlows"][0]["threadFlows"][0]["locations"]]
    assert steps[250].startswith("... 5,750 more steps")
    assert (len(steps), steps[251].endswith("[the loop starts here]")) == (503, True)
    assert len(cut["relatedLocations"]) == len(kept["relatedLocations"]) == 999
    assert cut["relatedLocations"][-1]["message"]["text"].startswith("... 2 more locations")
    assert "more" not in json.dumps(kept)
    assert "lose their middle: 1." in notes
    assert "are cut: 1." in notes


def test_sarif_keeps_the_most_severe_results():
    findings = [FINDING.with_severity(severity) for severity in reversed(Severity)]
    _, results, notes = sarif_within(sarif.Limits(results=2), *findings)
    assert [each["level"] for each in results] == ["warning", "error"]
    assert "left out: 2 of 4" in notes


@pytest.mark.parametrize(("size", "has_all"), [(60_000, True), (10_000, False)])
def test_sarif_that_is_too_large_loses_steps_before_it_loses_results(size, has_all):
    noise = random.Random(0)
    traces = [[TraceStep("s", GO, noise.randbytes(30).hex()) for _ in range(100)] for _ in range(30)]
    findings = [replace(FINDING, trace=tuple(trace)) for trace in traces]
    text, results, notes = sarif_within(sarif.Limits(zipped_bytes=size), *findings)
    assert len(gzip.compress(text.encode())) < size
    assert results
    assert "lose their middle" in notes
    assert (len(results) == 30) == has_all == ("left out" not in notes)


def test_hints_that_a_check_never_fails_are_counted_unless_asked_for(tmp_path):
    invariants = "invariant { lit { guard bulb == On } warm { guard bulb != Off } }\n    interrupt"
    write_files(tmp_path, {"a.rl": SOUND.replace("interrupt", invariants)})
    folded, listed = (run("check", *flags, "a.rl", cwd=tmp_path).stdout for flags in ([], ["--all-hints"]))
    count = listed.count("hint[dead-transition]")
    assert count >= 2
    assert [line for line in folded.splitlines() if "dead-transition" in line] == [
        f"hint[dead-transition]: a.rl: invariants and preconditions that never fail: {count}. "
        "List them with --all-hints."
    ]
    assert folded.splitlines()[-1] == listed.splitlines()[-1]


def test_a_hint_that_is_configured_as_a_warning_is_not_folded():
    hint = replace(FINDING, group="guards that never fail", severity_override=Severity.HINT)
    assert "go is blocked." not in rendered("text", result(hint))
    assert "go is blocked." in rendered("text", result(hint.with_severity(Severity.WARNING)))
