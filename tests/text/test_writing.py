import errno
import os

import pytest

from skillset_ls.text.decoding import read_source
from skillset_ls.text.writing import WriteFailed, rewrite


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "a.rl"
    path.write_bytes(b"caf\xe9\r\n")
    return path


def test_a_link_is_followed_and_the_file_keeps_its_encoding_and_permissions(path):
    path.chmod(0o654)
    os.utime(path, (0, 0))
    link = path.with_name("link.rl")
    link.symlink_to(path.name)
    rewrite(link, read_source(link), "thé\r\n")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"th\xe9\r\n", 0o654)
    assert path.stat().st_mtime > 0
    assert sorted(path.parent.iterdir()) == [path, link]


def assert_refused(path, source, text, cause):
    before = path.read_bytes()
    with pytest.raises(WriteFailed, match=cause):
        rewrite(path, source, text)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    assert_refused(path, read_source(path), "new", "read-only")


def test_a_file_that_changed_is_refused(path):
    source = read_source(path)
    path.write_bytes(path.read_bytes() + b"more")
    assert_refused(path, source, "new", "changed after it was read")


def test_a_character_that_the_encoding_lacks_is_refused(path):
    assert_refused(path, read_source(path), "机", "cp1252, has no '机'")


@pytest.mark.parametrize("call", ["os.fsync", "pathlib.Path.replace"])
def test_a_failed_write_leaves_the_file_whole(path, monkeypatch, call):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(call, fail)
    assert_refused(path, read_source(path), "new", "No space left")
