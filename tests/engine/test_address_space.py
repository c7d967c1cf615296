"""Checks under `ulimit -v 2000000`, as batch systems and shared servers set it."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.command import COMMAND, run

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")

DEEPEST_DIAGRAMS = """
from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.diagrams import MAX_BITS, Diagrams

names = [f"v{i}" for i in range(MAX_BITS)]
others = [Diagrams({"v": 1}, Budget()) for _ in range(20)]
diagrams = Diagrams(dict.fromkeys(names, 1), Budget())
cube = diagrams.cube(names)
moved = cube.and_exists(diagrams.unchanged(names), cube)
print(diagrams.count(moved.substitute(diagrams.renaming(names, to_next=False))))
"""


def capped(*command):
    shell = ["sh", "-c", 'ulimit -v 2000000 && exec "$@"', "sh", *command]
    return subprocess.run(shell, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=300)


def test_the_examples_give_the_same_report():
    arguments = ("check", "--no-fixes", "examples")
    done, free = capped(*COMMAND, *arguments), run(*arguments, cwd=ROOT)
    assert (done.returncode, done.stdout, done.stderr) == (free.returncode, free.stdout, "")
    assert "incomplete" not in done.stdout


def test_the_deepest_diagrams_work_beside_many_others():
    done = capped(sys.executable, "-c", DEEPEST_DIAGRAMS)
    assert (done.stdout, done.stderr) == ("1\n", "")
