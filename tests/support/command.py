"""Runs the real `skillset-ls` command, and holds small skillsets to run it on."""

import json
import os
import random
import subprocess
import sys

COMMAND = [sys.executable, "-m", "skillset_ls"]

SOUND = """\
skillset lamp {
  resource bulb { state { Off On } initial Off transition all }
  skill shine {
    precondition is_off : bulb == Off
    start bulb -> On
    interrupt { effect bulb -> Off }
    success done { effect bulb -> Off }
  }
}
"""
LEAKY = SOUND.replace("success done { effect bulb -> Off }", "success done { }")
MISSPELT = SOUND.replace("bulb == Off", "blub == Off")
# Nothing ever charges the battery again, which only a change of design can mend.
DRAINING = """\
skillset rover {
  resource battery { state { Full Empty } initial Full transition all }
  event drain { guard battery == Full effect battery -> Empty }
  skill drive {
    precondition charged : battery == Full
    success done { }
  }
  skill beep { success done { } }
}
"""


def tangle(size):
    """A skillset whose state set is large under any variable order: its events couple resources at random."""
    choose = random.Random(0)
    lines = [f"resource r{i} {{ state {{ A B }} initial A transition all }}" for i in range(size)]
    for i in range(size * 3):
        a, b, c, d = choose.sample(range(size), 4)
        w, x, y, z = ("A", "A", "B", "B") if i % 2 else choose.choices("AB", k=4)
        lines.append(
            f"event e{i} {{ guard r{a} == {w} and r{b} == {x} effect {{ r{c} -> {y} r{d} -> {z} }} }}"
        )
    return "skillset tangle {\n" + "\n".join(lines) + "\nskill idle { success done { } }\n}\n"


def environment(**extra):
    ambient = ("NO_COLOR", "FORCE_COLOR", "GITHUB_WORKSPACE")
    kept = {name: value for name, value in os.environ.items() if name not in ambient}
    return {**kept, "PYTHONIOENCODING": "utf-8", "TERM": "xterm", **extra}


def run(*arguments, cwd, **variables):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=environment(**variables),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert "Traceback" not in done.stdout + done.stderr, done.stderr
    return done


def check_json(*arguments, cwd):
    """The exit code, and each file's entry by its path."""
    done = run("check", "--format", "json", *arguments, cwd=cwd)
    assert done.stderr == ""
    return done.returncode, {file["path"]: file for file in json.loads(done.stdout)["files"]}


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
