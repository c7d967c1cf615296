from pathlib import Path

import pytest

from skillset_ls.cli.discovery import discover
from tests.support.command import run, write_files


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def touch(*names):
    write_files(Path(), dict.fromkeys(names, ""))


def found(*paths):
    return [Path(path).as_posix() for path in discover(paths)]


def test_files_come_once_in_the_order_given_and_then_by_name():
    touch("src/b.rl", "src/a/z.RL", "src/c.rl", "src/notes.txt")
    assert found("src/c.rl", "src", "./src/b.rl") == ["src/c.rl", "src/a/z.RL", "src/b.rl"]


def test_hidden_and_generated_folders_are_searched_only_when_named():
    touch("a.rl", "._a.rl", ".git/a.rl", "node_modules/a.rl", "env/pyvenv.cfg", "env/a.rl")
    assert found(".") == ["a.rl"]
    assert found(".git", "env") == [".git/a.rl", "env/a.rl"]


def test_links_are_followed_but_not_in_circles_or_upwards():
    touch("outside.rl", "src/a.rl", "package/b.rl")
    for name, target in {"loop": ".", "up": "..", "linked": "../package", "same.rl": "a.rl"}.items():
        Path("src", name).symlink_to(target)
    assert found("src") == ["src/a.rl", "src/linked/b.rl"]


@pytest.mark.parametrize(("path", "cause"), [(".", "no model in a .rl, .tdl, "), ("", "path is empty")])
def test_nothing_to_check_is_no_all_clear(tmp_path, path, cause):
    done = run("check", path, cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stdout
