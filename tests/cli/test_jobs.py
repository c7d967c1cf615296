"""`check -j` behaves as one file at a time does."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.command import COMMAND, LEAKY, MISSPELT, SOUND, environment, run, tangle, write_files


def test_a_slow_file_keeps_its_place(tmp_path):
    # The error in b.rl needs no search, so a busy machine finds it within the time limit too.
    write_files(tmp_path, {"a.rl": tangle(60), "b.rl": MISSPELT, "c.rl": SOUND})
    done = run("check", "-j", 3, "--timeout", 1, "--format", "json", "a.rl", "b.rl", "c.rl", cwd=tmp_path)
    assert [file["path"] for file in json.loads(done.stdout)["files"]] == ["a.rl", "b.rl", "c.rl"]
    assert done.returncode == 1


@pytest.mark.parametrize(("middle", "code"), [("sound.rl", 0), ("leaky.rl", 1), ("missing.rl", 2)])
def test_jobs_change_neither_output_nor_exit_code(tmp_path, middle, code):
    write_files(tmp_path, {"a.rl": SOUND, "sound.rl": SOUND, "leaky.rl": LEAKY, "z.rl": SOUND})
    one, many = (run("check", "-j", jobs, "a.rl", middle, "z.rl", cwd=tmp_path) for jobs in (1, 3))
    assert (many.returncode, many.stdout, many.stderr) == (code, one.stdout, one.stderr)


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_ends_every_job(tmp_path):
    write_files(tmp_path, {"a.rl": LEAKY, **{f"slow{i}.rl": tangle(60) for i in range(3)}})
    with subprocess.Popen(
        [*COMMAND, "check", "-j", "2", "."],
        cwd=tmp_path,
        env=environment(PYTHONUNBUFFERED="1"),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            process.stdout.readline()  # The first file is done, so the slow ones are under way.
            workers = psutil.Process(process.pid).children(recursive=True)
            os.killpg(process.pid, signal.SIGINT)
            _, errors = process.communicate(timeout=10)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, errors) == (130, "Interrupted.\n")
    assert workers
    assert psutil.wait_procs(workers, timeout=10)[1] == []
