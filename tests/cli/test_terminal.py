import contextlib
import os
import signal
import subprocess

import psutil
import pytest

from tests.support.command import COMMAND, LEAKY, MISSPELT, SOUND, environment, run, tangle, write_files

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals")


@contextlib.contextmanager
def on_terminal(*arguments, cwd, **variables):
    """Gives the process, and a function that reads its screen up to a text or to the end."""
    screen, device = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, *arguments],
        cwd=cwd,
        env=environment(**variables),
        stdout=device,
        stderr=device,
        start_new_session=True,
    )
    os.close(device)

    def read(until=None):
        shown = b""
        with contextlib.suppress(OSError):
            while not (until and until.encode() in shown) and (chunk := os.read(screen, 4096)):
                shown += chunk
        return shown.decode()

    try:
        yield process, read
    finally:
        process.kill()
        process.wait()
        os.close(screen)


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_unless_it_is_refused(tmp_path, no_color):
    write_files(tmp_path, {"a.rl": LEAKY})
    with on_terminal("check", "a.rl", cwd=tmp_path, NO_COLOR=no_color) as (_, read):
        shown = read()
    assert "error[deadlock]" in shown
    assert ("\x1b[0m" in shown) == (not no_color)


def test_a_long_check_shows_progress_and_ctrl_c_ends_it_and_its_worker(tmp_path):
    write_files(tmp_path, {"a.rl": tangle(90)})
    with on_terminal("check", "a.rl", cwd=tmp_path) as (process, read):
        assert " s  a.rl" in read(until=" s  a.rl")
        workers = psutil.Process(process.pid).children()
        os.killpg(process.pid, signal.SIGINT)
        shown = read()
        assert process.wait() == 130
    assert shown.endswith("\r\x1b[KInterrupted.\r\n")
    assert workers
    assert psutil.wait_procs(workers, timeout=10)[1] == []


def test_a_closed_pipe_ends_the_run_quietly(tmp_path):
    write_files(tmp_path, {"a.rl": LEAKY})
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "check", "a.rl"], cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_closed_streams_leave_the_exit_code(tmp_path):
    write_files(tmp_path, {"a.rl": SOUND})
    assert subprocess.call(["sh", "-c", '"$@" >&- 2>&-', "sh", *COMMAND, "check", "a.rl"], cwd=tmp_path) == 0


def test_an_ascii_terminal_gets_escapes_and_aligned_carets(tmp_path):
    write_files(tmp_path, {"é.rl": MISSPELT.replace("blub", "/* 机 */ blub")})
    lines = run("check", ".", cwd=tmp_path, PYTHONIOENCODING="ascii").stdout.splitlines()
    assert "/* \\u673a */" in lines[3]
    assert lines[3].index("blub") == lines[4].index("^^^^")
