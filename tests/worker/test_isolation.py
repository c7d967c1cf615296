"""What the worker process imports, and that it never outlives its parent."""

import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import skillset_ls
from skillset_ls.worker.client import Worker
from tests.support.processes import survivors
from tests.support.shared import ROOT
from tests.worker import scripted as s

PARENT = """
import sys
from skillset_ls.worker import lifetime
from skillset_ls.worker.client import Worker
from tests.worker import scripted as s

lifetime.NEEDS_GUARD |= sys.argv[1] == "guard"
Worker().run(s.scripted(s.tell_pid, s.overrun), on_progress=lambda pid: print(pid, flush=True))
"""


@pytest.mark.parametrize("mechanism", ["native", "guard"])
def test_no_process_outlives_a_parent_killed_during_a_native_call(mechanism):
    with subprocess.Popen(
        [sys.executable, "-c", PARENT, mechanism], stdout=subprocess.PIPE, cwd=ROOT
    ) as parent:
        pid = int(parent.stdout.readline())
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert pid in [child.pid for child in children]
    assert survivors(children) == []


def test_the_guard_alone_kills_its_process_when_the_pipe_closes(monkeypatch):
    monkeypatch.setattr("skillset_ls.worker.lifetime.NEEDS_GUARD", True)
    with subprocess.Popen([sys.executable, "-c", "import time; time.sleep(20)"]) as victim:
        skillset_ls.worker.lifetime.start_guard(victim.pid).communicate()
    assert victim.returncode != 0


def test_nothing_is_imported_from_the_current_folder(tmp_path, monkeypatch):
    for name in ("pickle", "lark", "sitecustomize", "skillset_ls"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([".", str(tmp_path)]))
    monkeypatch.setattr(sys, "path", ["", str(tmp_path), *sys.path])
    told = []
    with Worker() as worker:
        worker.run(s.scripted(s.tell_imports, s.FINISHED), on_progress=told.append)
    package, *path = told[0].split(os.pathsep)
    assert Path(package) == Path(skillset_ls.__file__)
    assert not {"", str(tmp_path)} & set(path)
    assert not (tmp_path / "ran").exists()


def test_another_copy_of_the_package_on_the_path_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "skillset_ls.py").write_text("raise SystemExit(1)")
    monkeypatch.syspath_prepend(tmp_path)
    with Worker() as worker:
        assert worker.run(s.scripted(s.FINISHED)) == s.FINISHED
