import shutil
import subprocess

import pytest

from skillset_ls.cli.diff import patch, terminal_diff
from skillset_ls.cli.terminal import Style
from tests.support.command import COMMAND, DRAINING, LEAKY, MISSPELT, SOUND, run, tangle, write_files
from tests.support.shared import EXAMPLES

BUGGY = (EXAMPLES / "quadruped.rl").read_text()


def windows(text):
    return text.replace("\n", "\r\n").encode("utf-16")


def test_the_papers_bug_takes_one_fix_in_any_encoding(tmp_path):
    write_files(tmp_path, {"plain.rl": BUGGY, "windows.rl": windows(BUGGY)})
    done = run("fix", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Applied 2 fixes to 2 files." in done.stdout
    fixed = (tmp_path / "plain.rl").read_text()
    added = "                effect control_mode -> Idle\n"
    assert (fixed.count(added), fixed.replace(added, "")) == (2, BUGGY)
    assert (tmp_path / "windows.rl").read_bytes() == windows(fixed)
    assert run("check", ".", cwd=tmp_path).returncode == 0


def test_a_change_of_design_is_named_but_not_applied(tmp_path):
    write_files(tmp_path, {"rover.rl": DRAINING})
    before = (tmp_path / "rover.rl").stat()
    done = run("fix", "rover.rl", cwd=tmp_path)
    after = (tmp_path / "rover.rl").stat()
    assert done.returncode == 1
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    for part in "warning[blocked-skill]", "= possible fix: ", "No fix was applied.", "change the design":
        assert part in done.stdout


def test_a_file_that_cannot_be_written_does_not_stop_the_others(tmp_path):
    write_files(tmp_path, {"a.rl": MISSPELT, "b.rl": MISSPELT})
    (tmp_path / "a.rl").chmod(0o444)
    done = run("fix", ".", cwd=tmp_path)
    assert done.returncode == 2
    assert "a.rl: The file is read-only." in done.stdout
    assert [(tmp_path / name).read_text() for name in ("a.rl", "b.rl")] == [MISSPELT, SOUND]


def test_an_incomplete_check_is_not_a_pass(tmp_path):
    write_files(tmp_path, {"a.rl": tangle(90)})
    done = run("fix", "a.rl", "--timeout", "0.3", cwd=tmp_path)
    assert done.returncode == 3
    assert "the time limit of 0.3 s" in done.stdout


def test_a_diff_with_nothing_to_change_is_empty(tmp_path):
    write_files(tmp_path, {"a.rl": SOUND})
    done = run("fix", "--diff", "a.rl", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "")


@pytest.mark.parametrize("tool", [("git", "apply"), ("patch", "-p1", "--binary")], ids=" ".join)
def test_a_diff_writes_nothing_and_applies(tmp_path, tool):
    if not shutil.which(tool[0]):
        pytest.skip(f"{tool[0]} is not installed")

    def files(text):
        return {
            "plain.rl": text.encode(),
            "my robot/crlf é.rl": text.replace("\n", "\r\n").encode("utf-8-sig"),
            "unended.rl": f"{text.replace(chr(10), ' ')} // é\f".encode("latin-1"),
            "wide.rl": windows(text),
        }

    def contents():
        return {name: (tmp_path / name).read_bytes() for name in files("")}

    write_files(tmp_path, files(MISSPELT))
    done = subprocess.run([*COMMAND, "fix", "--diff", tmp_path], cwd=tmp_path, capture_output=True)
    assert (done.returncode, contents()) == (1, files(MISSPELT))
    assert b"Would apply 4 fixes to 4 files." in done.stderr
    subprocess.run(tool, cwd=tmp_path, input=done.stdout, check=True, capture_output=True)
    assert contents() == files(SOUND)


def test_a_name_cannot_break_out_of_a_diffs_header():
    assert patch('a\n"b.rl', b"1\n", b"2\n").startswith(b'--- "a/a\\012\\042b.rl"\n')


def test_a_terminal_gets_a_diff_without_control_characters():
    shown = terminal_diff("a.rl", LEAKY + "\t// \x1b[2J\r\n", SOUND + "\t// \x1b[2J\r\n", Style())
    assert "+    success done { effect bulb -> Off }\n" in shown
    assert shown.endswith(" \t// \\x1b[2J\n")


def test_slips_are_mended_first_and_a_guess_is_left(tmp_path):
    slipped = BUGGY.replace(" == ", " = ").replace("//", "#").replace("}\n", "};\n")
    undecided = "skillset s {\n  resource r { state { A, B } transition all }\n}\n"
    write_files(tmp_path, {"plain.rl": BUGGY, "slipped.rl": windows(slipped), "undecided.rl": undecided})
    done = run("fix", ".", cwd=tmp_path)
    assert (tmp_path / "slipped.rl").read_bytes() == windows((tmp_path / "plain.rl").read_text())
    assert (tmp_path / "undecided.rl").read_text() == undecided.replace(",", "")
    assert "undecided.rl:2:25: fixed[syntax-error]: Remove ','" in done.stdout
    assert "possible fix: Add 'initial A' (a guess: it is listed first)" in done.stdout
    assert done.returncode == 1
