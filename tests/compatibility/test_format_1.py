"""All that the release of format version 1 (commit 779050d) offered keeps working. More may be added."""

import json
from pathlib import Path

import pytest

import skillset_ls
from tests.compatibility import surface
from tests.support.command import LEAKY, SOUND, check_json, write_files

RECORDED = Path(__file__).parent / "format-1"
SURFACE, REPORTS, INVARIANTS = (
    json.loads((RECORDED / f"{name}.json").read_text()) for name in ("surface", "reports", "invariants")
)
ADDITIONS = json.loads((RECORDED.parent / "additions.json").read_text())
"""The names that later releases added, which are promised too."""
ALWAYS_SHOWN = {"syntax-error", "unknown-name", "duplicate-name", "bad-reference"}
ALWAYS_SHOWN |= {"conflicting-effects", "unsupported", "incomplete"}
SILENCEABLE = sorted(SURFACE["codes"].keys() - ALWAYS_SHOWN)
PROSE = {"message", "description", "title"}


def as_released(now, then):
    """`now` without the fields that were added since, and with prose, which may improve, as it was."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {
            key: then[key] if key in PROSE and now[key] else as_released(now[key], then[key])
            for key in then.keys() & now.keys()
        }
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_released, now, then))
    return now


@pytest.mark.parametrize(
    ("part", "read"),
    [("commands", surface.commands), ("python", surface.python_names), ("editor", surface.editor)],
)
def test_no_name_is_gone(part, read):
    now = read()
    for promised in SURFACE[part], ADDITIONS[part]:
        missing = {name: set(then) - set(now.get(name, ())) for name, then in promised.items()}
        assert promised.keys() <= now.keys()
        assert {name: members for name, members in missing.items() if members} == {}


def test_each_code_keeps_its_level():
    assert (SURFACE["codes"] | ADDITIONS["codes"]).items() <= surface.codes().items()


def failing(report):
    """Notes and hints decide no exit code, so a release may add and drop them."""
    files = [
        {**file, "diagnostics": [d for d in file["diagnostics"] if d["severity"] in ("error", "warning")]}
        for file in report["files"]
    ]
    return {**report, "files": files}


@pytest.mark.parametrize("example", REPORTS)
def test_an_example_keeps_its_report(example):
    then, now = REPORTS[example], surface.report(example)
    assert now["exit"] == then["exit"]
    assert as_released(failing(now["report"]), failing(then["report"])) == failing(then["report"])


def test_the_invariants_report_keeps_its_fields():
    assert as_released(surface.invariants(), INVARIANTS) == INVARIANTS


def test_a_range_is_still_a_pair_of_positions():
    start, end = skillset_ls.check_text(SOUND, semantics="runtime").models[0].range
    assert (tuple(start), tuple(end)) == ((1, 10), (1, 14))


@pytest.mark.parametrize("level", ["error", "warning", "information", "hint", "off"])
@pytest.mark.parametrize("semantics", ["net", "runtime"])
def test_a_stored_configuration_opens_whole(tmp_path, semantics, level):
    lines = [f"semantics = '{semantics}'", "[severity]", "syntax-error = 'error'"]
    lines += [f"{code} = '{level}'" for code in SILENCEABLE]
    write_files(tmp_path, {"skillset-ls.toml": "\n".join(lines), "a.rl": LEAKY})
    _, files = check_json("--no-fixes", "a.rl", cwd=tmp_path)
    assert "error" not in files["a.rl"]
    assert {d["severity"] for d in files["a.rl"]["diagnostics"]} == {level} - {"off"}


ALLOW = f"@allow {', '.join(SILENCEABLE)}: intended"
PNML = """<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
<place id="p"/><transition id="t"/><arc id="a" source="p" target="t"/></page></net></pnml>"""


@pytest.mark.parametrize(
    ("name", "directive", "text"),
    [
        ("a.rl", f"// {ALLOW}\n", LEAKY),
        ("a.rl", f"/* {ALLOW} */ ", LEAKY),
        ("a.tdl", f"// {ALLOW}\n", "Goal a() { spawn a(); }"),
        ("a.net", f"# {ALLOW}\n", "net n\ntr t p ->\n"),
        ("a.net", "# @final q\n", "net n\npl p (1)\ntr t p -> q\ntr u p -> r\ntr v r -> p\n"),
        ("a.pnml", f"<!-- {ALLOW} -->\n", PNML),
    ],
)
def test_a_stored_directive_keeps_its_effect(tmp_path, name, directive, text):
    write_files(tmp_path, {f"with/{name}": directive + text, f"without/{name}": text})
    _, files = check_json("--no-fixes", "with", "without", cwd=tmp_path)
    before, after = ({d["code"] for d in files[f"{f}/{name}"]["diagnostics"]} for f in ("without", "with"))
    assert before
    assert not after


def test_a_stored_property_keeps_its_verdict():
    text = SOUND.replace("  skill", "  // @check never bulb == On\n  // @check AG EF bulb == Off\n  skill")
    (model,) = skillset_ls.check_text(text).models
    assert [each["holds"] for each in model.fields["properties"]] == [False, True]
