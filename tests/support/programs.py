"""Generates, builds and runs programs, and replays their traces on the net."""

import shutil
import subprocess

import pytest

from tests.support import timed_game
from tests.support.command import run

_BUILD = {
    "ada": "gnatmake -q -gnat95 -gnatwa main",
    "cpp": "g++ -std=c++17 -pthread -Wall -Wextra -Wpedantic -Wshadow -Wconversion *.cpp -o main",
}


def _style(language, style, compiler):
    absent = pytest.mark.skipif(not shutil.which(compiler), reason=f"{compiler} is not installed")
    return pytest.param(language, style, marks=absent, id=f"{language}-{style}")


every_style = pytest.mark.parametrize(
    ("language", "style"),
    [
        _style("ada", "centralized", "gnatmake"),
        _style("ada", "decentralized", "gnatmake"),
        _style("cpp", "centralized", "g++"),
    ],
)


def generate(folder, text, language, style="centralized", name="robot.net"):
    """Writes the net into the folder, and its program into `out` there."""
    (folder / name).write_text(text, "utf-8")
    return run("generate", name, "--to", language, "--style", style, "-o", "out", cwd=folder)


def build(folder, language, flags=""):
    """Fails on any warning."""
    done = subprocess.run(f"{_BUILD[language]} {flags}", shell=True, cwd=folder / "out", capture_output=True)
    output = (done.stdout + done.stderr).decode()
    assert (done.returncode, output) == (0, ""), output


def play(folder, *arguments):
    command = [folder / "out" / "main", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)


def enabled_after(net, trace):
    """The transitions whose clocks run at the end. Fails if a firing is not enabled."""
    by_name = {t.name: t for t in net.transitions}
    marking = {place.name: place.tokens for place in net.places}
    for index, name in enumerate(trace):
        assert timed_game.enabled(marking, by_name[name]), (index, name)
        for place, change in by_name[name].changes.items():
            marking[place] += change
    return [
        t.name
        for t in net.transitions
        if timed_game.enabled(marking, t)
        and all(marking[place] >= weight for place, weight in t.stopwatches)
        and all(marking[place] < weight for place, weight in t.stopwatch_inhibitors)
    ]
