"""`skillset-ls format`."""

import codecs
import subprocess

import pytest

from skillset_ls.cli.main import main
from tests.support.command import run, write_files

UNTIDY = "// é\nskillset s{\nevent e{}\n}"
TIDY = "// é\nskillset s {\n    event e { }\n}\n"


def test_formats_a_folder_and_writes_only_what_changes(tmp_path):
    write_files(tmp_path, {"a.rl": UNTIDY, "b.rl": TIDY, "notes.txt": UNTIDY})
    inode = (tmp_path / "b.rl").stat().st_ino
    done = run("format", ".", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (
        0,
        "formatted a.rl\n1 file formatted, 1 file already formatted.\n",
    )
    assert [path.read_bytes().decode() for path in sorted(tmp_path.iterdir())] == [TIDY, TIDY, UNTIDY]
    assert (tmp_path / "b.rl").stat().st_ino == inode
    assert run("format", "--check", ".", cwd=tmp_path).returncode == 0


def test_check_writes_nothing(tmp_path):
    write_files(tmp_path, {"a.rl": UNTIDY})
    done = run("format", "--check", "a.rl", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "would format a.rl\n1 file would be formatted.\n")
    assert (tmp_path / "a.rl").read_bytes() == UNTIDY.encode()


def test_the_diff_applies(tmp_path):
    write_files(tmp_path, {"a b.rl": UNTIDY})
    done = run("format", "--diff", ".", cwd=tmp_path)
    assert done.returncode == 1
    assert (tmp_path / "a b.rl").read_bytes() == UNTIDY.encode()
    subprocess.run(["git", "apply"], input=done.stdout.encode(), cwd=tmp_path, check=True)
    assert (tmp_path / "a b.rl").read_bytes() == TIDY.encode()


def test_keeps_encodings_and_line_ends(tmp_path):
    def saved(text):
        return {
            "mark.rl": codecs.BOM_UTF8 + text.encode(),
            "wide.rl": text.replace("\n", "\r\n").encode("utf-16"),
            "latin.rl": text.replace("\n", "\r").encode("latin-1"),
        }

    write_files(tmp_path, saved(UNTIDY))
    assert run("format", ".", cwd=tmp_path).returncode == 0
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == saved(TIDY)


def test_a_syntax_error_leaves_its_file_alone_and_stops_no_other(tmp_path):
    broken = UNTIDY.replace("e{}", "e{ guard a = B }")
    write_files(tmp_path, {"a.rl": broken, "b.rl": UNTIDY})
    done = run("format", ".", cwd=tmp_path)
    assert done.returncode == 1
    assert "a.rl:3:18: " in done.stdout
    assert "syntax error" in done.stdout
    assert [path.read_bytes().decode() for path in sorted(tmp_path.iterdir())] == [broken, TIDY]


@pytest.mark.parametrize(("name", "cause"), [("gone.rl", "No such file"), ("locked.rl", "read-only")])
def test_a_file_that_cannot_be_read_or_written(tmp_path, name, cause):
    write_files(tmp_path, {"locked.rl": UNTIDY})
    (tmp_path / "locked.rl").chmod(0o444)
    done = run("format", name, cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stdout


def test_a_language_with_no_formatter_is_skipped_unless_named(tmp_path, capsys):
    write_files(tmp_path, {"a.tdl": "Goal  a(){}", "b.rl": TIDY})
    assert main(["format", "--check", str(tmp_path)]) == 0
    assert "1 file skipped" in capsys.readouterr().out
    assert main(["format", str(tmp_path / "a.tdl")]) == 2
    assert "no formatter for tdl files" in capsys.readouterr().out
