import os
from pathlib import Path

import pytest

from skillset_ls.syntax import tables

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


@pytest.fixture
def builds(tmp_path, monkeypatch):
    """Grows by one each time that tables are built."""
    calls = []
    build = tables._build
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    Path("tiny.lark").write_text('file: "a"+')
    monkeypatch.setattr(tables, "_build", lambda *arguments: calls.append(1) or build(*arguments))
    return calls


def load():
    return tables.load_tables(Path("tiny.lark"))


def test_tables_are_built_once_for_each_grammar(builds):
    assert load() == load()
    assert len(builds) == 1
    Path("tiny.lark").write_text('file: "b"+')
    assert any("b" in row for row in load().actions)


@pytest.mark.parametrize("spoil", [lambda b: b"", lambda b: b[:-9], lambda b: b.replace(b'"a"', b'"z"')])
def test_a_corrupt_cache_is_replaced(builds, tmp_path, spoil):
    load()
    (path,) = (tmp_path / "skillset-ls").iterdir()
    path.write_bytes(spoil(path.read_bytes()))
    assert load() == load()
    assert len(builds) == 2


@posix_only
@pytest.mark.parametrize("pattern", ["skillset-ls", "skillset-ls/*"])
def test_a_cache_that_others_can_write_is_not_loaded(builds, tmp_path, pattern):
    load()
    next(tmp_path.glob(pattern)).chmod(0o777)
    load()
    assert len(builds) == 2


def test_no_cache_folder_is_needed(builds, tmp_path):
    (tmp_path / "skillset-ls").write_text("a file is in the way")
    assert any("a" in row for row in load().actions)
