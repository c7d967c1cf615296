"""A language is one package and one line of the registry. These tests add one to a copy of the product."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support.command import environment, run, write_files
from tests.support.lsp import codes, running_editor
from tests.support.shared import ROOT

TOY = Path(__file__).with_name("toy.py")
STOPS = "idle -> busy\nbusy -> broken\nbusy -> idle\n"


@pytest.fixture(scope="module")
def product(tmp_path_factory):
    root = tmp_path_factory.mktemp("product")
    package = shutil.copytree(ROOT / "skillset_ls", root / "skillset_ls")
    shutil.copy(TOY, package / "languages")
    registry = package / "registry.py"
    registry.write_text(registry.read_text().replace("_PACKAGES = [\n", '_PACKAGES = [\n    "toy",\n'))
    return str(root)


def test_the_toy_is_short():
    assert len(TOY.read_text().splitlines()) < 100


def test_check_finds_its_files_and_tells_its_verdicts(product, tmp_path):
    write_files(tmp_path, {"a.toy": STOPS, "b.toy": "on -> off\noff -> on\n", "c.toy": "on\n"})
    done = run("check", ".", cwd=tmp_path, PYTHONPATH=product)
    assert done.returncode == 1
    for expected in ("warning[dead-end]", "a.toy:2:9", "can stop", "it never stops", "error[syntax-error]"):
        assert expected in done.stdout


def test_json_has_its_fields_and_only_the_fix_that_works(product, tmp_path):
    write_files(tmp_path, {"a.toy": STOPS})
    (file,) = json.loads(run("check", "--format", "json", ".", cwd=tmp_path, PYTHONPATH=product).stdout)[
        "files"
    ]
    (model,), (finding,) = file["models"], file["diagnostics"]
    assert (file["language"], model["states"], model["deadlock"]) == ("toy", "3", True)
    assert [fix["title"] for fix in finding["fixes"]] == ["Add 'broken -> idle'"]
    assert run("fix", "a.toy", cwd=tmp_path, PYTHONPATH=product).returncode == 0
    assert (tmp_path / "a.toy").read_text() == STOPS + "broken -> idle\n"


@pytest.mark.parametrize(
    ("files", "flags", "code"),
    [
        ({"a.toy": STOPS.replace("broken", "broken  # @allow dead-end")}, [], 0),
        ({"a.toy": STOPS.replace("idle -> busy", "idle -> busy  # @allow dead-end")}, [], 1),
        ({"a.toy": STOPS, "skillset-ls.toml": "[severity]\ndead-end = 'off'"}, [], 0),
        ({"a.toy": STOPS + "on -> on\n", "skillset-ls.toml": "start = 'last'"}, [], 0),
        ({"a.toy": STOPS + "on -> on\n"}, ["--start", "last"], 0),
    ],
)
def test_it_can_be_allowed_and_configured(product, tmp_path, files, flags, code):
    write_files(tmp_path, files)
    assert run("check", *flags, "a.toy", cwd=tmp_path, PYTHONPATH=product).returncode == code


async def test_the_editor_shows_the_finding_and_can_allow_it(product):
    async with running_editor(cwd=product, env=environment(PYTHONPATH=product)) as editor:
        buffer = editor.open(STOPS, "file:///robot/a.toy", "toy")
        (diagnostic,) = await buffer.checked()
        assert (diagnostic.code, buffer.text_at(diagnostic.range)) == ("dead-end", "broken")
        assert "can stop" in "".join((await buffer.lenses()).values())
        (allow,) = [action for action in await buffer.actions(diagnostic.range) if "@allow" in action.title]
        buffer.apply(allow)
        assert buffer.text == STOPS.replace("busy -> broken", "# @allow dead-end\nbusy -> broken")
        buffer.save()
        assert codes(await buffer.checked()) == []
