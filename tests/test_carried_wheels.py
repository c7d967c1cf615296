"""The scripts that put the server's libraries in the extension's package, on small wheels made here."""

import runpy
import shutil
from importlib import import_module
from zipfile import ZipFile

import pytest

from tests.support.shared import ROOT

EXTENSION = ROOT / "vscode-extension"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(EXTENSION / "scripts")
    return import_module


def wheel(folder, stem, *needs, python="", files=()):
    name, version = stem.split("-")[:2]
    fields = [f"Name: {name}", f"Version: {version}", f"Requires-Python: {python}"]
    fields += [f"Requires-Dist: {need}" for need in needs]
    folder.mkdir(exist_ok=True)
    with ZipFile(folder / f"{stem}.whl", "w") as archive:
        archive.writestr(f"{name}-{version}.dist-info/METADATA", "\n".join(fields))
        for file in files:
            archive.writestr(file, f"The text of {file}")
    return folder / f"{stem}.whl"


@pytest.mark.parametrize(
    ("platform", "minor", "expected"),
    [
        (
            "linux-arm64",
            10,
            ["fast-1-cp39-abi3-manylinux2014_aarch64", "old-1-py3-none-any", "pure-1-py3-none-any"],
        ),
        ("win32-x64", 12, ["fast-1-cp312-cp312-win_amd64", "paint-1-py3-none-any", "pure-2-py3-none-any"]),
    ],
)
def test_wheels_are_chosen_for_the_target_and_not_for_this_machine(
    script, tmp_path, platform, minor, expected
):
    collecting, index, cache = script("collect_wheels"), tmp_path / "index", tmp_path / "cache"
    needs = (
        "fast",
        "pure<2; python_version < '3.11'",
        "pure>=2; python_version >= '3.11'",
        "no; extra == 'dev'",
    )
    server = wheel(tmp_path, "server-1-py3-none-any", *needs)
    for tags in "cp39-abi3-manylinux2014_aarch64", "cp311-cp311-win_amd64", "cp312-cp312-win_amd64":
        wheel(index, f"fast-1-{tags}", "paint; sys_platform == 'win32'")
    wheel(index, "pure-1-py3-none-any", "old")
    for stem in "pure-2", "old-1", "paint-1":
        wheel(index, f"{stem}-py3-none-any")
    python = collecting.Interpreter(collecting.PLATFORMS[platform], minor)
    chosen = collecting.libraries(server, python, cache, lambda _: shutil.copytree(index, cache))
    assert [each.stem for each in chosen] == expected


def test_a_library_with_no_wheel_for_a_python_stops_the_build(script, tmp_path):
    collecting = script("collect_wheels")
    server = wheel(tmp_path, "server-1-py3-none-any", "new")
    wheel(tmp_path, "new-1-py3-none-any", python=">=3.11")
    python = collecting.Interpreter(collecting.PLATFORMS["darwin-arm64"], 10)
    with pytest.raises(SystemExit, match=r"Python 3\.10 needs new, but no wheel of it fits"):
        collecting.libraries(server, python, tmp_path, lambda _: None)


def test_every_library_needs_a_notice(script, tmp_path):
    notices = script("wheel_notices").notices
    wheel(tmp_path, "kind-1-py3-none-any", files=["kind-1.dist-info/licenses/LICENSE-MIT", "kind/license.py"])
    text = notices(tmp_path, tmp_path)
    assert "The text of kind-1.dist-info/licenses/LICENSE-MIT" in text
    assert "license.py" not in text
    wheel(tmp_path, "bare-1-py3-none-any")
    with pytest.raises(SystemExit, match=r"bare-1.* has no licence file"):
        notices(tmp_path, tmp_path)


def test_unpacking_puts_libraries_where_pip_would_and_leaves_out_scripts(tmp_path):
    unpack = runpy.run_path(str(EXTENSION / "src/server/unpack.py"))["unpack"]
    files = ["a/_core.cp310-win_amd64.pyd", "a-1.data/platlib/msvcp.dll", "a-1.data/scripts/tool.py"]
    assert unpack(wheel(tmp_path, "a-1-cp310-cp310-win_amd64", files=files), tmp_path / "to") == ["a._core"]
    assert sorted(path.name for path in (tmp_path / "to").iterdir()) == ["a", "a-1.dist-info", "msvcp.dll"]
