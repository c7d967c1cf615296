import re
import subprocess
import sys

import pytest

import skillset_ls
from skillset_ls import (
    Checker,
    InputError,
    Position,
    Range,
    Severity,
    check_file,
    check_text,
    fix_file,
    fix_text,
)
from tests.support.command import LEAKY, MISSPELT, SOUND, tangle
from tests.support.shared import ROOT

MANUAL = ROOT / "docs" / "automation.md"


def test_check_file(tmp_path):
    path = tmp_path / "lamp.rl"
    path.write_text(SOUND, encoding="utf-16")
    result = check_file(path)
    assert (result.path, result.language, result.ok) == (str(path), "skillset", True)
    assert [(model.name, model.states) for model in result.models] == [("lamp", 2)]


def test_diagnostics_have_lines_and_columns():
    result = check_text("\ufeff" + MISSPELT)
    (diagnostic,) = result.diagnostics
    assert (diagnostic.code, diagnostic.severity) == ("unknown-name", Severity.ERROR)
    assert diagnostic.range == Range(Position(4, 27), Position(4, 31))
    assert not result.ok
    assert result.models[0].states is None


def test_a_checker_goes_on_after_a_limit():
    with Checker(max_memory=50) as checker:
        cut_short, misspelt = checker.check_text(tangle(90)), checker.check_text(MISSPELT)
    assert (cut_short.complete, cut_short.ok) == (False, False)
    assert [diagnostic.code for diagnostic in misspelt.diagnostics] == ["unknown-name"]


def test_a_checker_reports_progress():
    stages = []
    with Checker() as checker:
        result = checker.check_text(LEAKY, on_progress=stages.append)
    assert (result.complete, result.ok) == (True, False)
    assert stages


def test_fix_text_says_what_it_applied_and_what_remains():
    result = fix_text(LEAKY.replace("bulb == Off", "blub == Off"))
    assert [fix.code for fix in result.applied] == ["unknown-name", "deadlock"]
    lines, places = result.text.splitlines(), [fix.position for fix in result.applied]
    assert [lines[line - 1][column - 1 :].split()[0] for line, column in places] == ["bulb", "effect"]
    assert result.text.split() == SOUND.split()
    assert (result.remaining.ok, result.stopped_by) == (True, None)


def test_fix_file_writes_unless_told_not_to(tmp_path):
    path = tmp_path / "lamp.rl"
    path.write_text(MISSPELT)
    assert (fix_file(path, write=False).text, path.read_text()) == (SOUND, MISSPELT)
    assert (fix_file(path).original, path.read_text()) == (MISSPELT, SOUND)


def test_bad_input_raises(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        check_file(tmp_path / "missing.rl")
    with pytest.raises(InputError, match="2 MB"):
        check_text(" " * 3_000_000)
    with pytest.raises(ValueError, match="'skillset'"):
        check_text("", language="cobol")
    with pytest.raises(ValueError, match="timeout"):
        check_text("", timeout=0)


def test_importing_the_package_loads_nothing_more():
    script = "import sys, skillset_ls; print([m for m in sys.modules if m.startswith('skillset_ls.')])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_the_manual_lists_exactly_the_public_names():
    section = MANUAL.read_text().partition("## Python API")[2]
    documented = re.findall(r"^\| `(\w+)", section, re.MULTILINE)
    assert sorted(documented) == sorted(skillset_ls.__all__)
    assert [getattr(skillset_ls, name).__name__ for name in documented] == documented


def test_the_example_in_the_manual_runs():
    script = re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    assert "go_to.start" in subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
