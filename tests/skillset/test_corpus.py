"""Public skillsets and generated ones, against answers that were computed independently."""

import json

import pytest

from skillset_ls.text.spans import LineIndex
from tests.support.checking import checked
from tests.support.shared import SHARED, needs_shared

pytestmark = needs_shared

CORPUS = SHARED / "corpus" / "skillset"


def entries(folder):
    path = folder / "expected.json"
    return json.loads(path.read_text()) if path.exists() else {}


def assert_models(report, expected):
    assert all(model.complete for model in report.models)
    found = [{"name": model.name, **model.fields} for model in report.models]
    assert [{key: model[key] for key in expected[0]} for model in found] == expected


@pytest.mark.parametrize("name", entries(CORPUS))
def test_corpus(name):
    expected = entries(CORPUS)[name]
    report = checked((CORPUS / name).read_text())
    if "code" in expected:
        assert expected["code"] in {finding.code for finding in report.findings}
    else:
        assert_models(report, expected["net"])


@pytest.mark.parametrize("name", entries(SHARED / "bench"))
def test_generated_plants(name):
    report = checked((SHARED / "bench" / name).read_text())
    assert_models(report, [entries(SHARED / "bench")[name]])
    causes = [finding.subject for finding in report.findings if finding.severity.fails]
    assert len(causes) == ("leak" in name)
    assert all(".invariant.supported:lock_" in cause for cause in causes)


def test_the_uav_has_a_leak_and_a_battery_that_never_recovers():
    text = (CORPUS / "robots" / "uav_skillset.rl").read_text()
    battery, leak = (finding for finding in checked(text).findings if finding.severity.fails)
    assert (battery.code, battery.span.of(text)) == ("blocked-skill", "battery -> Critical")
    assert (leak.code, leak.span.of(text)) == ("blocked-skill", "in_air")
    assert leak.trace[-1].step == "goto.invariant.in_air"
    lines = LineIndex(text)
    blocked = [lines.line_text(lines.position(note.span.start).line) for note in leak.related[1:]]
    assert [line.split()[0] for line in blocked] == ["not_moving"] * 3
