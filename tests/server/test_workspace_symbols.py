import os

import pytest
from lsprotocol import types

from skillset_ls.server import symbol_index
from skillset_ls.server.symbol_index import Limits, SymbolIndex


def write(path, skill, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"skillset s {{ skill {skill} {{ }} }}", encoding=encoding)


def skills(files, root):
    symbols, is_all = files.symbols([root], (), "utf-16")
    return [symbol.name for symbol in symbols if symbol.container], is_all


@pytest.mark.asyncio(loop_scope="session")
async def test_open_documents_and_saved_files_are_searched(editor, tmp_path):
    write(tmp_path / "my robot" / "a.rl", "zq_saved", "utf-16")
    write(tmp_path / "b.rl", "zq_old")
    write(tmp_path / "c.rl", "lazy_query")
    for ignored in (".git/d.rl", "node_modules/d.rl", "install/d.rl", "d.txt"):
        write(tmp_path / ignored, "zq_ignored")
    (tmp_path / "install" / ".colcon_install_layout").touch()
    (tmp_path / "binary.rl").write_bytes(bytes(range(256)))
    folder = [types.WorkspaceFolder(tmp_path.as_uri(), "robot")]

    def change(added, removed):
        event = types.WorkspaceFoldersChangeEvent(added, removed)
        editor.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))

    change(folder, [])
    buffer = editor.open("skillset s { skill zq { ", (tmp_path / "b.rl").as_uri())
    found = await editor.workspace_symbol_async(types.WorkspaceSymbolParams("ZQ"))
    change([], folder)
    buffer.close()
    assert [each.name for each in found] == ["zq", "zq_saved", "lazy_query"]
    assert found[1].location.uri == (tmp_path / "my robot" / "a.rl").as_uri()
    assert (found[1].container_name, found[1].location.range.start) == ("s", types.Position(0, 19))


def test_only_changed_files_are_read_again(tmp_path, monkeypatch):
    for name in "abc":
        write(tmp_path / f"{name}.rl", name)
    files = SymbolIndex(Limits())
    assert skills(files, tmp_path) == (["a", "b", "c"], True)
    read, real = [], symbol_index.saved_target
    monkeypatch.setattr(
        symbol_index, "saved_target", lambda path, code: read.append(path.name) or real(path, code)
    )
    write(tmp_path / "b.rl", "x")
    os.utime(tmp_path / "b.rl", (1, 1))
    (tmp_path / "c.rl").unlink()
    assert skills(files, tmp_path) == (["a", "x"], True)
    assert read == ["b.rl"]


@pytest.mark.parametrize(
    ("limits", "found"),
    [(Limits(files=1), ["a"]), (Limits(folders=2), ["a"]), (Limits(size=30), ["a"]), (Limits(seconds=0), [])],
)
def test_a_search_is_bounded(tmp_path, limits, found):
    for name in "ab":
        write(tmp_path / name / "bot.rl", name)
    assert skills(SymbolIndex(limits), tmp_path) == (found, False)
