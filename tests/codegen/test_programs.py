"""The generated programs are built by the real compilers, and run."""

import os
import re
import shutil
import subprocess

import pytest

from skillset_ls.budget import Budget
from skillset_ls.codegen.partition import Partition
from skillset_ls.codegen.program import Program, Unimplementable
from tests.support.nets import analysed, net_of
from tests.support.programs import build, enabled_after, every_style, generate, play
from tests.support.random_processes import random_processes
from tests.support.shared import EXAMPLES
from tests.support.timed_game import can_fire_in_order


def traced(folder, net, firings):
    done = play(folder, "--trace", firings)
    assert done.returncode == 0, done.stderr
    trace = done.stdout.splitlines()
    assert len(trace) == firings if enabled_after(net, trace) else len(trace) <= firings
    return trace, done.stderr


@every_style
@pytest.mark.parametrize("example", sorted(path.name for path in (EXAMPLES / "nets").iterdir()))
def test_the_examples(tmp_path, example, language, style):
    text = (EXAMPLES / "nets" / example).read_text("utf-8")
    assert generate(tmp_path, text, language, style, example).returncode == 0
    build(tmp_path, language)
    (net,) = analysed(text).nets()
    assert traced(tmp_path, net, 60)[0]


def test_urgent_code_goes_first_from_the_very_start(tmp_path):
    on_one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if shutil.which("taskset") else []
    if not (on_one_core and shutil.which("g++") and shutil.which("chrt")):
        pytest.skip("g++, taskset or chrt is not installed")
    if subprocess.run(["chrt", "-f", "5", "true"], capture_output=True).returncode:
        pytest.skip("real-time priorities are not allowed")
    text = "# @code slow priority 1\n# @code urgent priority 2\npl a (1)\n"
    assert generate(tmp_path, f"{text}tr slow [50,50] a ->\ntr urgent [60,60] a ->", "cpp").returncode == 0
    build(tmp_path, "cpp")
    done = subprocess.run([*on_one_core, tmp_path / "out" / "main", "--trace", "1"], capture_output=True)
    assert done.stdout == b"urgent\n"


def is_partitioned(text):
    try:
        return Partition(Program(net_of(text)), Budget())
    except Unimplementable:
        return False


@every_style
def test_random_nets_run_to_their_end(tmp_path, language, style, seeds=range(40)):
    parts = {seed: random_processes(seed, with_code=seed % 2 == 1) for seed in seeds}
    if style == "decentralized":
        parts = {seed: text for seed, text in parts.items() if is_partitioned(text)}
        assert len(parts) > len(seeds) / 2
    # One build plays all of them side by side.
    text = "# @unit ms\n" + "".join(parts.values())
    assert generate(tmp_path, text, language, style).returncode == 0
    build(tmp_path, language)
    trace, errors = traced(tmp_path, net_of(text), 100_000)
    assert len(trace) > 5 * len(parts)
    assert errors == ""
    if style == "decentralized":
        assert "accept Meet_" in (tmp_path / "out" / "tasks.adb").read_text()
        return
    # Without code, a coordinator keeps the net's times exactly, however slow the machine.
    for seed in parts.keys() & seeds[::2]:
        assert can_fire_in_order(net_of(parts[seed]), [t for t in trace if t.startswith(f"n{seed}_")]), seed


AWKWARD = [
    "begin",
    "Begin",
    "class",
    "errno",
    "a-b",
    "a_b",
    "été 時",
    '"); */ -- ??/ %s \\\\',
    "2nd",
    "x" * 300,
]
TRIAL = """\
# @code hang next priority 1
# @deadline start -> hang within 20
# @deadline start -> next within 3600000
pl idle (1)
tr start [0,0] idle -> working
tr hang [5,w[ working -> done
tr time_out [200,200] working -> late
tr next [1,1] late -> choice
tr first choice -> wrong
tr second choice -> ranked
tr low ranked -> wrong
tr high ranked -> p0
pr high > low
""" + "".join(f"tr {{{name}}} [0,0] p{n} -> p{n + 1}\n" for n, name in enumerate(AWKWARD))
USERS_CODE = {
    "ada": [
        (r"Use_Processor \(0\.005\);", "loop Allow_Abort; Use_Processor (0.001); end loop;"),
        (r"Rivals'First", "Rivals'Last"),
    ],
    "cpp": [
        (
            r"use_processor\(5ms, cancellation\);",
            'use_processor(1h, cancellation); std::clog << "ended\\\\n";',
        ),
        (r"rivals\.front", "rivals.back"),
    ],
}


@every_style
def test_the_users_code_meets_a_time_out_a_deadline_and_a_choice(tmp_path, language, style):
    # The user writes their code before the net gains the CODE transition 'next'.
    assert generate(tmp_path, TRIAL.replace("hang next", "hang"), language, style).returncode == 0
    (actions,) = (path for path in (tmp_path / "out").glob("actions.*") if path.suffix in (".adb", ".cpp"))
    source = actions.read_text()
    for old, new in USERS_CODE[language]:
        source, replaced = re.subn(old, new, source)
        assert replaced == 1
    actions.write_text(source)
    again = generate(tmp_path, TRIAL, language, style)
    assert f"'actions_2{actions.suffix}' is new, and has first bodies for 'next'." in again.stderr
    assert actions.read_text() == source

    build(tmp_path, language)
    trace, errors = traced(tmp_path, net_of(TRIAL), 1000)
    names = [name.replace("\\\\", "\\") for name in AWKWARD]
    assert trace == ["start", "time_out", "next", "second", "high", *names]
    assert errors.count("deadline missed") == errors.count("deadline missed: start") == 1
    assert "start -> hang" in errors

    assert (play(tmp_path, "--trace", 2).stdout, play(tmp_path, "--trace", 0).stdout) == (
        "start\ntime_out\n",
        "",
    )
    assert (quiet := play(tmp_path)).returncode == 0
    assert quiet.stdout == ""
    assert (refused := play(tmp_path, "--trace", "many")).returncode == 2
    assert "usage" in refused.stderr
