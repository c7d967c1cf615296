import gzip
import os
import random

import pytest

from skillset_ls.text.decoding import MAX_BYTES, InputError, decode, read_source

TEXT = "// d\u00e9part \u00e0 10 \u20ac\r\nskillset s {\r}\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["bare", "marked"])
@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize(
    "text", [TEXT, "// 机器人的技能集合一览 \U0001f916\ntype T\n"], ids=["french", "chinese"]
)
def test_unicode_is_read_and_written_back(text, encoding, mark):
    data = (mark + text).encode(encoding)
    decoded = decode(data)
    assert decoded.text == text
    assert decoded.encode(text) == data
    assert decoded.encode(text + "x") == (mark + text + "x").encode(encoding)


@pytest.mark.parametrize(("text", "encoding"), [(TEXT, "cp1252"), ("// caf\u00e9 \x81\n", "latin-1")])
def test_code_pages_are_read_and_written_back(text, encoding):
    decoded = decode(text.encode(encoding))
    assert decoded.text == text
    assert decoded.encode(text) == text.encode(encoding)


@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_empty_file_is_an_empty_text(data):
    assert decode(data).text == ""
    assert decode(data).encode("") == data


def test_a_stray_control_character_is_not_binary():
    assert decode(b"type T\x0c\n\x1a").text == "type T\x0c\n\x1a"


@pytest.mark.parametrize(
    "data",
    [
        bytes(100),
        bytes(range(256)),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"skillset s {}" + bytes(51),
        gzip.compress(TEXT.encode() * 50, mtime=0),
        random.Random(1).randbytes(4096),
        random.Random(2).randbytes(4096).replace(b"\0", b"a"),
    ],
    ids=["zeros", "ramp", "png", "padded", "gzip", "noise", "noise-without-nul"],
)
def test_binary_data_is_refused(data):
    with pytest.raises(InputError, match="binary"):
        decode(data)


def test_a_stray_nul_is_placed():
    with pytest.raises(InputError, match="line 2 has a NUL"):
        decode(b"type T\ntype\0 U\n")


def test_bytes_that_contradict_the_mark_are_placed():
    with pytest.raises(InputError, match="line 2 is not valid UTF-8"):
        decode(b"\xef\xbb\xbftype T\r\n// caf\xe9\n")


def test_the_size_limit_is_exact(tmp_path):
    path = tmp_path / "big.rl"
    path.write_bytes(b" " * MAX_BYTES)
    assert len(read_source(path).text) == MAX_BYTES
    path.write_bytes(b" " * (MAX_BYTES + 1))
    with pytest.raises(InputError, match="limit of 2 MB"):
        read_source(path)


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_source(tmp_path / "missing.rl")
    with pytest.raises(InputError, match="folder"):
        read_source(tmp_path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe.rl")
    with pytest.raises(InputError, match="not a regular file"):
        read_source(tmp_path / "pipe.rl")
